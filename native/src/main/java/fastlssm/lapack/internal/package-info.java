/** The native back end. Not API: it is found through {@link java.util.ServiceLoader}. */
@NullMarked
package fastlssm.lapack.internal;

import org.jspecify.annotations.NullMarked;
