import { columnLetter, type Sheet, textOf } from '../table/sheet.ts';
import { likelyHeaderRow } from './columns/mapping.ts';
import { roleName } from './columns/roles.ts';
import { roleNamed } from './columns/vocabulary.ts';
import type { Recognised } from './layouts/recognise.ts';
import type { DataColumn } from './table.ts';

export interface PreviewColumn {
  letter: string;
  header: string;
  /** As a mapping spells it; null for a column that is ignored. */
  role: string | null;
  /** Of a matrix's column: the strike or expiry that its header gives. */
  label: string | null;
}

/** The top of a sheet, and how it is read. */
export interface SheetPreview {
  file: string;
  sheet: string | null;
  /** All those of its workbook. */
  sheets: string[];
  /** Null where it is not recognised. */
  layout: string | null;
  isMappable: boolean;
  mapping: string | null;
  columns: PreviewColumn[];
  rows: { row: number; cells: string[] }[];
  rowCount: number;
}

const PREVIEW_ROWS = 15;
const PREVIEW_COLUMNS = 80;
const PREVIEW_CHARACTERS = 60;

export function previewOf(sheet: Sheet, sheets: string[], recognised?: Recognised): SheetPreview {
  const headerRow = recognised?.table.headerRow ?? likelyHeaderRow(sheet);
  const shown = (row: number): string[] =>
    (sheet.rows[row] ?? []).slice(0, PREVIEW_COLUMNS).map((cell) => textOf(cell).slice(0, PREVIEW_CHARACTERS));
  const rowCount = sheet.rows.length - headerRow - 1;
  const header = shown(headerRow);
  const columns = recognised?.table.columns ?? namedColumns(sheet, headerRow);
  return {
    file: sheet.file,
    sheet: sheet.name,
    sheets,
    layout: recognised?.layout.label ?? null,
    isMappable: recognised ? recognised.layout.isMappable || recognised.layout.kind === 'other' : true,
    mapping: recognised?.mapping ?? null,
    columns: shown(0).map((_, index) => {
      const column = columns.find((each) => each.index === index);
      return {
        letter: columnLetter(index),
        header: header[index] ?? '',
        role: column ? roleName(column) : null,
        label: labelOf(column),
      };
    }),
    rows: Array.from({ length: Math.min(rowCount, PREVIEW_ROWS) }, (_, at) => ({
      row: headerRow + at + 2,
      cells: shown(headerRow + at + 1),
    })),
    rowCount,
  };
}

/** A start for the user's mapping of a sheet that is not recognised. */
function namedColumns({ rows }: Sheet, headerRow: number): DataColumn[] {
  const named = (rows[headerRow] ?? []).flatMap((header, index) => {
    const role = roleNamed(header);
    return role ? { ...role, index } : [];
  });
  return [...Map.groupBy(named, roleName).values()].map(([first]) => first);
}

function labelOf(column?: DataColumn): string | null {
  return [column?.expiryLabel, column?.strikeLabel].map(textOf).filter(Boolean).join(', ') || null;
}
