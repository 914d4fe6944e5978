package fastlssm.data.internal.table;

import fastlssm.data.Note;
import fastlssm.hierarchy.HierarchicalData;
import java.util.List;

/**
 * A long table of responses and covariates.
 *
 * @param data its numbers on the time grid
 * @param timeName the heading for the time column of results
 * @param levelNames the column that names the nodes of each level below the top
 * @param notes what was understood
 */
public record RegressionTable(
    HierarchicalData data, String timeName, List<String> levelNames, List<Note> notes) {}
