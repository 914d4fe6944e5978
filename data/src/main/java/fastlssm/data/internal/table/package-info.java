/**
 * Reading tables, in three layers: {@link fastlssm.data.internal.table.RowReader} gives one row at
 * a time, {@link fastlssm.data.internal.table.ParsedTable} holds them all, and {@link
 * fastlssm.data.internal.table.PanelReader} makes a panel of them on a {@link
 * fastlssm.data.internal.table.TimeGrid}.
 */
@NullMarked
package fastlssm.data.internal.table;

import org.jspecify.annotations.NullMarked;
