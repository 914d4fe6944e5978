/** What the Python package calls, where a call for each cell would be too slow. */
@NullMarked
package fastlssm.data.internal.bridge;

import org.jspecify.annotations.NullMarked;
