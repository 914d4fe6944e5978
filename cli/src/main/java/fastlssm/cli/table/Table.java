package fastlssm.cli.table;

import fastlssm.Panel;

/**
 * A file as it was understood.
 *
 * @param timeName the heading for the time column of results
 * @param panel the readings
 */
public record Table(String timeName, Panel panel) {}
