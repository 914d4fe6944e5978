/** JMH benchmarks, the regression gate, and our side of the comparison with peers. */
@NullMarked
package fastlssm.bench;

import org.jspecify.annotations.NullMarked;
