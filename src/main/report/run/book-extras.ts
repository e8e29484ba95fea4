// What a book holds besides its trades: the hand edits, and the columns that its file carries along.
import { editsSummary } from '../../../common/book-words.ts';
import { detailsByTrade } from '../../../engine/products/book.ts';
import type { TradeAssessment } from '../../../engine/risk/assessment.ts';
import { detailColumns } from '../../../presentation/tables/book.ts';
import {
  EDIT_GROUP_COLUMNS,
  editGroups,
  HAND_EDIT_COLUMNS,
  HAND_EDITS,
} from '../../../presentation/tables/book-changes.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { type ReportSection, sheetOf, type Table, tableOf } from '../document/blocks.ts';
import { atMost, type ReportedRun } from './reported-run.ts';

const MOST_ROWS = 1000;

export function handEditSections({ inputs }: ReportedRun): ReportSection[] {
  const { edits = [] } = inputs.book;
  if (edits.length === 0) return [];
  const { shown, rest } = atMost(editGroups(edits), MOST_ROWS);
  return [
    {
      title: HAND_EDITS.label,
      blocks: [tableOf('Since the import', shown, EDIT_GROUP_COLUMNS, editsSummary(edits) + rest)],
    },
  ];
}

export function handEditSheets({ inputs }: ReportedRun): Table[] {
  const { edits = [] } = inputs.book;
  return edits.length === 0 ? [] : [sheetOf(HAND_EDITS.label, edits, HAND_EDIT_COLUMNS, HAND_EDITS.hint)];
}

/** `columns`, followed by those that the book's file carries along. */
export function withCarriedColumns(
  { inputs }: ReportedRun,
  columns: Column<TradeAssessment>[],
): Column<TradeAssessment>[] {
  const details = detailsByTrade(inputs.book);
  return [
    ...columns,
    ...detailColumns<TradeAssessment>(inputs.book.details?.headings ?? [], ({ id }) => details.get(id), columns),
  ];
}
