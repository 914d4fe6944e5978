/**
 * Fits and fills panels that are held in an Apache Spark DataFrame. Start at {@link
 * fastlssm.spark.SparkPanels}.
 */
@NullMarked
package fastlssm.spark;

import org.jspecify.annotations.NullMarked;
