import type { ChartContent } from '../../../presentation/charts/chart.ts';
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
  sections: ReportSection[];
}

/** Runs on from the one before. The first stands under the document's title, in place of its own. */
export interface ReportSection {
  title: string;
  /** It needs the width. All sections but the first are then turned with it, so that the paper turns only once. */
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

/** Drawn in the PDF. A workbook gets its figures, as a sheet. */
export type Chart = ChartContent & {
  title: string;
  note?: string;
  /** In points. */
  height?: number;
};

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
