/**
 * Reads tables in six stages, each of which answers one question.
 *
 * <ol>
 *   <li>Bytes: what is the text? {@code FileFormat} knows a file by its first bytes, {@code
 *       Unpacked} takes the text out of gzip, a zip archive or a {@code Workbook}, and {@code
 *       Lines} decodes it.
 *   <li>Cells: what does a line hold? {@code Records} joins the lines of a quoted cell, {@code
 *       Fields} splits them, and {@code NumberParser} reads numbers and gaps.
 *   <li>Header: where is the table, and what are its columns called? {@code Layout} finds the
 *       header and the body, and {@code Header} and {@code HeaderRows} give the names. Where {@code
 *       Across} finds time along the columns, {@code Transposer} makes a record of each time.
 *   <li>Roles: what is each column for? {@code TimeColumns} finds the time, {@code Keys} the
 *       columns by which {@code LongForm} groups rows, and {@code Roles} the readings.
 *   <li>Times: when is each row? {@code TimeText} joins a time's parts, {@code Dates} reads it, and
 *       {@code Times} turns the column into ticks.
 *   <li>Grid: at which step is each reading? {@code TimeGrid} lays out the steps, and {@code
 *       Resampler} puts the series on them.
 * </ol>
 *
 * <p>{@link fastlssm.data.internal.table.RowReader} gives one row at a time, {@code ParsedTable}
 * holds them all, and {@link fastlssm.data.internal.table.PanelReader} makes the panel. Every stage
 * words its notes and errors through {@code Remarks}.
 */
@NullMarked
package fastlssm.data.internal.table;

import org.jspecify.annotations.NullMarked;
