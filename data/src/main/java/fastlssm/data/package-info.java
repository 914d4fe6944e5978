/** Reading tables into panels, simulating panels, and scoring estimates on held-out readings. */
@NullMarked
package fastlssm.data;

import org.jspecify.annotations.NullMarked;
