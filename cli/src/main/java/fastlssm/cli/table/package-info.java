/**
 * Reading tables, in three layers: {@link fastlssm.cli.table.RowReader} gives one row at a time,
 * {@link fastlssm.cli.table.Columns} holds them all, and {@link fastlssm.cli.table.TableReader}
 * makes a panel of them on a {@link fastlssm.cli.table.Grid}.
 */
@NullMarked
package fastlssm.cli.table;

import org.jspecify.annotations.NullMarked;
