import type { IsoDate } from '../market/dates.ts';

// What a study finds, as data: the terminal, the screen and the exports draw it without knowing the preset.

/** Values stay decimals; `percent` only says how they read. */
export type FigureFormat = 'count' | 'number' | 'percent' | 'ratio';
export type Figure = number | null;

export interface TableColumn {
  key: string;
  label: string;
  format: FigureFormat | 'text';
}

export type TableRow = Record<string, string | Figure>;

interface Titled {
  id: string;
  title: string;
  /** How to read it. */
  note: string;
}

export interface StudyTable extends Titled {
  kind: 'table';
  columns: TableColumn[];
  rows: TableRow[];
  /** A row for every trade or day: left out of the terminal and the PDF. */
  isDetail?: boolean;
}

export interface Series {
  name: string;
  values: Figure[];
}

export interface Sample {
  name: string;
  values: number[];
}

export interface DayMark {
  date: IsoDate;
  label: string;
}

export type Plot =
  | { kind: 'lines'; dates: IsoDate[]; series: Series[]; marks: DayMark[] }
  | { kind: 'boxes'; series: Sample[] }
  | { kind: 'histogram'; series: Sample[] }
  | { kind: 'bars'; categories: string[]; series: Series[] };

export type StudyChart = Plot & { title: string; format: FigureFormat };

/** One chart for each product, parameter or functional. */
export interface ChartGroup extends Titled {
  kind: 'charts';
  charts: StudyChart[];
}

export type StudyFinding = StudyTable | ChartGroup;

export interface FindingsPart {
  id: string;
  title: string;
  findings: StudyFinding[];
}

/** A value under its column. Undefined leaves it out of the row. */
export type TableEntry = TableColumn & { value: string | Figure | undefined };

export function entry(key: string, label: string, value: TableEntry['value'], format?: FigureFormat): TableEntry {
  return { key, label, format: format ?? 'text', value };
}

export const productEntry = (id: string): TableEntry => entry('product', 'Product', id);
export const cellEntry = (label: string): TableEntry => entry('cell', 'Cell', label);
export const daysEntry = (days: number): TableEntry => entry('days', 'Days', days, 'count');

/** Every row has the same columns. */
export function table(id: string, title: string, note: string, entries: TableEntry[][]): StudyTable {
  const columns = (entries[0] ?? []).map(({ key, label, format }) => ({ key, label, format }));
  const rows = entries.map((row) =>
    Object.fromEntries(row.flatMap(({ key, value }) => (value === undefined ? [] : [[key, value]]))),
  );
  return { kind: 'table', id, title, note, columns, rows };
}

export function hasContent(finding: StudyFinding): boolean {
  return (finding.kind === 'table' ? finding.rows : finding.charts).length > 0;
}
