/** Gathering rows into panels, and the jobs that fit and fill them. None of it is API. */
@NullMarked
package fastlssm.spark.internal;

import org.jspecify.annotations.NullMarked;
