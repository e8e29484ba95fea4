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
  readonly rows: TableCell[][];
  /** In a workbook it has no sheet: each row stands on the summary, under its first cell. */
  onSummary?: boolean;
}

/** Drawn in the PDF. A workbook gets its figures, as a sheet. */
export type Chart = ChartContent & {
  title: string;
  note?: string;
  /** In points. */
  height?: number;
};

type TableMaker = <Row>(title: string, rows: readonly Row[], columns: readonly Column<Row>[], note?: string) => Table;

const makersOfRows = new WeakMap<Table, () => IteratorObject<TableCell[]>>();

/** Its `rows` are made when they are asked for, since a long book's sheets together have millions of cells. */
function makerFor(medium: Medium): TableMaker {
  return (title, rows, described, note) => {
    const columns = columnsIn(medium, described);
    const made = (): IteratorObject<TableCell[]> => rows.values().map((row) => columns.map(({ cell }) => cell(row)));
    const table: Table = {
      kind: 'table',
      title,
      note,
      columns: columns.map(({ cell: _cell, ...heading }) => heading),
      get rows(): TableCell[][] {
        return made().toArray();
      },
    };
    makersOfRows.set(table, made);
    return table;
  };
}

export const tableOf = makerFor('pdf');
/** For a workbook or a CSV file. */
export const sheetOf = makerFor('workbook');

/** One at a time, for a writer that need not hold them. */
export function rowsOf(table: Table): IteratorObject<TableCell[]> {
  return makersOfRows.get(table)?.() ?? table.rows.values();
}

/** One line, for formats with a single row of headings. */
export function fullTitleOf({ group, title }: ColumnHeading): string {
  return group ? `${group}: ${title}` : title;
}
