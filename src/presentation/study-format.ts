import { decimalsFor, formatFixed, formatPercent, NO_FIGURE } from '../common/format.ts';
import type { StudyTable, TableColumn } from '../engine/studies/findings.ts';

const FIXED_DECIMALS = { count: 0, percent: 2, ratio: 3 };

/** One number of decimals for a column, so that it aligns: enough for four digits of its middle value. */
export function decimalsOf({ key, format }: TableColumn, rows: StudyTable['rows']): number {
  if (format !== 'number') return format === 'text' ? 0 : FIXED_DECIMALS[format];
  const sizes = rows.map((row) => Math.abs(Number(row[key] ?? 0))).filter((size) => size > 0);
  return Math.min(decimalsFor(sizes.sort((a, b) => a - b)[sizes.length >> 1] ?? 0, 4), 6);
}

export function columnFormatter(column: TableColumn, rows: StudyTable['rows']): (value: unknown) => string {
  const decimals = decimalsOf(column, rows);
  return (value) => {
    if (typeof value !== 'number') return typeof value === 'string' ? value : NO_FIGURE;
    return column.format === 'percent' ? formatPercent(value, decimals) : formatFixed(value, decimals);
  };
}
