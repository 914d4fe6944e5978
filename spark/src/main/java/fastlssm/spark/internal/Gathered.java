package fastlssm.spark.internal;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What the rows of one key make.
 *
 * @param status whether they make a panel, and why not
 * @param readings the panel, if they do
 */
record Gathered(Status status, @Nullable PanelValues readings) implements Serializable {}
