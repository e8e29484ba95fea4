import { decimalsFor } from '../../common/format.ts';
import type { StudyTable, TableRow } from '../../engine/studies/findings.ts';
import type { Column, TableCell } from './column.ts';
import { numberColumn, percentColumn, textColumn } from './column.ts';

const FIXED_DECIMALS = { count: 0, percent: 2, ratio: 3 };

export function studyColumns({ columns, rows }: StudyTable): Column<TableRow>[] {
  return columns.map(({ key, label, format }) => {
    const cell = (row: TableRow): TableCell => row[key];
    if (format === 'text') return textColumn(label, cell);
    const decimals =
      format === 'number' ? decimalsOf(rows.map((row) => Number(row[key] ?? 0))) : FIXED_DECIMALS[format];
    return (format === 'percent' ? percentColumn : numberColumn)(label, cell, decimals);
  });
}

/** One number of decimals for a column, so that it aligns: enough for four digits of its middle value. */
function decimalsOf(values: number[]): number {
  const sizes = values.map(Math.abs).filter((size) => size > 0);
  return Math.min(decimalsFor(sizes.sort((a, b) => a - b)[sizes.length >> 1] ?? 0, 4), 6);
}
