import type { IsoDate } from '../../../engine/market/dates.ts';
import type { Column, ColumnHeading, Medium, TableCell, Tone } from '../../../presentation/tables/column.ts';
import { columnsIn } from '../../../presentation/tables/column.ts';

// What a report says, as plain data. The PDF, workbook and CSV writers each lay it out in their own way.

export interface ReportDocument {
  title: string;
  subtitle: string;
  /** At the foot of every page: what this is a report of. */
  reference: string;
  /** At the head of every page: "Draft", "Synthetic data". */
  labels: string[];
  /** Faintly across every page. */
  watermark?: string;
  /** An ISO timestamp. */
  createdAt: string;
  sections: Section[];
}

/** Starts a page. The first one stands under the document's title, in place of its own. */
export interface Section {
  title: string;
  landscape?: boolean;
  blocks: Block[];
}

export type Block =
  | { kind: 'heading'; text: string }
  | { kind: 'paragraph'; text: string; muted?: boolean }
  | { kind: 'notice'; tone: Tone; text: string }
  | { kind: 'figures'; figures: KeyFigure[] }
  | { kind: 'facts'; title?: string; facts: [label: string, text: string][] }
  | { kind: 'side-by-side'; blocks: Block[] }
  | Table
  | Chart;

/** A headline number, already formatted. */
export interface KeyFigure {
  label: string;
  text: string;
  detail?: string;
  tone?: Tone;
}

/** A sheet of its own in a workbook, named by its title. */
export interface Table {
  kind: 'table';
  title: string;
  note?: string;
  columns: ColumnHeading[];
  rows: TableCell[][];
}

export interface Axis {
  label: string;
  format?: 'number' | 'percent';
}

interface ChartFrame {
  title: string;
  note?: string;
  /** In points. */
  height?: number;
}

export interface LineChart extends ChartFrame {
  kind: 'lines';
  x: Axis | 'date';
  y: Axis;
  /** A null leaves a gap. `color` is #rrggbb; by default the series take the palette's in turn. */
  series: { name: string; points: [number | IsoDate, number | null][]; dots?: boolean; color?: string }[];
  /** Thin vertical lines. */
  marks?: (number | IsoDate)[];
}

export interface BarChart extends ChartFrame {
  kind: 'bars';
  categories: string[];
  value: Axis;
  series: { name: string; values: (number | null)[] }[];
  horizontal?: boolean;
  stacked?: boolean;
}

/** Boxes are quartiles, and whiskers reach the last value within 1.5 boxes. */
export interface BoxPlot extends ChartFrame {
  kind: 'boxes';
  value: Axis;
  /** `marker` is one value to set against the box, named by `markerName`. */
  groups: { name: string; values: number[]; marker?: number }[];
  markerName?: string;
  /** Whiskers reach the lowest and the highest value, however far out. */
  fullRange?: boolean;
}

export interface Histogram extends ChartFrame {
  kind: 'histogram';
  x: Axis;
  /** All on the same bins. */
  series: { name: string; values: number[] }[];
}

/** Drawn in the PDF. A workbook gets its figures, as a sheet. */
export type Chart = LineChart | BarChart | BoxPlot | Histogram;

type TableMaker = <Row>(title: string, rows: readonly Row[], columns: readonly Column<Row>[], note?: string) => Table;

function makerFor(medium: Medium): TableMaker {
  return (title, rows, described, note) => {
    const columns = columnsIn(medium, described);
    const headings = columns.map(({ cell: _cell, ...heading }) => heading);
    return {
      kind: 'table',
      title,
      note,
      columns: headings,
      rows: rows.map((row) => columns.map(({ cell }) => cell(row))),
    };
  };
}

export const tableOf = makerFor('pdf');
/** For a workbook or a CSV file. */
export const sheetOf = makerFor('workbook');

/** One line, for formats with a single row of headings. */
export function fullTitleOf({ group, title }: ColumnHeading): string {
  return group ? `${group}: ${title}` : title;
}
