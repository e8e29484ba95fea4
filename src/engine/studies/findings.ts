import type { IsoDate } from '../market/dates.ts';
import { clamp } from '../math/interpolation.ts';
import { correlation, quantile } from '../math/statistics.ts';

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

export const column = (key: string, label: string, format: TableColumn['format'] = 'text'): TableColumn => ({
  key,
  label,
  format,
});

export function table(id: string, title: string, note: string, columns: TableColumn[], rows: TableRow[]): StudyTable {
  return { kind: 'table', id, title, note, columns, rows };
}

/** Charts with nothing to draw are left out. */
export function chartGroup(id: string, title: string, note: string, charts: StudyChart[]): ChartGroup {
  const drawn = charts.filter(({ series }) => series.length > 0);
  return { kind: 'charts', id, title, note, charts: drawn };
}

export function hasContent(finding: StudyFinding): boolean {
  return (finding.kind === 'table' ? finding.rows : finding.charts).length > 0;
}

export function figure(value: number | null | undefined): Figure {
  return typeof value === 'number' && Number.isFinite(value) ? value : null;
}

export function present(values: readonly Figure[]): number[] {
  return values.filter((value) => value !== null);
}

/** A statistic of the values that are there. */
export function over(values: readonly Figure[], statistic: (values: number[]) => number): Figure {
  const given = present(values);
  return given.length > 0 ? figure(statistic(given)) : null;
}

export function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value));
}

export function smallest(values: readonly number[]): number {
  return values.reduce((least, value) => Math.min(least, value));
}

export function quotients(numerators: readonly Figure[], denominators: readonly Figure[]): Figure[] {
  return numerators.map((value, index) =>
    value === null ? null : figure(value / (denominators[index] ?? Number.NaN)),
  );
}

function drawable(series: readonly Series[]): Series[] {
  return series.filter(({ values }) => values.some((value) => value !== null));
}

export function linePlot(dates: IsoDate[], series: readonly Series[], marks: DayMark[] = []): Plot {
  return { kind: 'lines', dates, series: drawable(series), marks };
}

export function barPlot(categories: string[], series: readonly Series[]): Plot {
  return { kind: 'bars', categories, series: drawable(series) };
}

function samplesOf(series: readonly Series[]): Sample[] {
  return drawable(series).map(({ name, values }) => ({ name, values: present(values) }));
}

export function boxPlot(series: readonly Series[]): Plot {
  return { kind: 'boxes', series: samplesOf(series) };
}

const TAIL_SHARE = 0.01;
export const HISTOGRAM_NOTE = 'The bins span the middle 98% of the values; the outer two also hold what lies beyond.';

export function histogramPlot(series: readonly Series[]): Plot {
  const samples = samplesOf(series);
  const pooled = samples.flatMap(({ values }) => values);
  const [low, high] = [TAIL_SHARE, 1 - TAIL_SHARE].map((share) => quantile(pooled, share));
  const clipped = samples.map(({ name, values }) => ({ name, values: values.map((value) => clamp(value, low, high)) }));
  return { kind: 'histogram', series: clipped };
}

/** Over the places where both have a value; null for fewer than three. */
export function pairedCorrelation(xs: readonly Figure[], ys: readonly Figure[]): Figure {
  const both = (values: readonly Figure[]): number[] =>
    present(values.filter((_, index) => xs[index] !== null && ys[index] !== null));
  return both(xs).length < 3 ? null : figure(correlation(both(xs), both(ys)));
}
