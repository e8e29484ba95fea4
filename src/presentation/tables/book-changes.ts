// What has changed in a book: by hand since its import, and from one file to the next.

import { isGrave, labelOfColumn, WHOLE_TRADE } from '../../common/book-words.ts';
import { formatCount, formatMoment } from '../../common/format.ts';
import type { HandEdit } from '../../engine/products/book.ts';
import { type Column, proseColumn, type TableCell, tagColumn, textColumn } from './column.ts';

export const HAND_EDITS = {
  label: 'Hand edits',
  hint: 'Every change made to the book by hand since its file was imported, and those carried over from earlier files.',
};

/** One change that was made to several trades at once. */
export type EditGroup = HandEdit & { tradeIds: string[] };

/** So that a row of a table stays short, and yet every trade is named. */
const MOST_TRADES_A_GROUP = 10;

/** The gravest first, and otherwise in the order in which they were made. */
export function editGroups(edits: readonly HandEdit[]): EditGroup[] {
  const alike = Map.groupBy(edits, ({ tradeId: _id, ...rest }) => JSON.stringify(rest));
  const groups = [...alike.values()].flatMap((own) =>
    [...Map.groupBy(own, (_, at) => Math.floor(at / MOST_TRADES_A_GROUP)).values()].map((some) => ({
      ...some[0],
      tradeIds: some.map(({ tradeId }) => tradeId),
    })),
  );
  return groups.sort((one, other) => Number(isGrave(other)) - Number(isGrave(one)));
}

const valueCell = (text: string, none: string): TableCell => text || { value: none, tone: 'muted' };

function whenText({ at, by, carriedFrom, replacedBy }: HandEdit): string {
  const fates = [carriedFrom && `carried over from ${carriedFrom}`, replacedBy && `since replaced by ${replacedBy}`];
  return [`${formatMoment(at)}${by && ` by ${by}`}`, ...fates].filter(Boolean).join(', ');
}

export const HAND_EDIT_COLUMNS: Column<HandEdit>[] = [
  textColumn('Trade', ({ tradeId }) => tradeId),
  textColumn('Field', (edit) => ({
    value: labelOfColumn(edit.field),
    ...(isGrave(edit) && { tone: 'warning', bold: true }),
  })),
  proseColumn('Old value', ({ field, from }) => valueCell(from, field === WHOLE_TRADE ? 'not in the file' : 'empty')),
  proseColumn('New value', ({ field, to }) => valueCell(to, field === WHOLE_TRADE ? 'removed' : 'empty')),
  proseColumn('Reason', ({ reason }) => reason || { value: 'None given', tone: 'warning' }),
  proseColumn('Made', whenText),
];

export const EDIT_GROUP_COLUMNS: Column<EditGroup>[] = [
  textColumn('Trade', ({ tradeIds }) => tradeIds.join(', ')),
  ...HAND_EDIT_COLUMNS.slice(1),
];

const CHANGE_LABELS = { new: 'New', gone: 'Gone', changed: 'Changed', remarked: 'New mark' };

interface TradeChange {
  id: string;
  kind: keyof typeof CHANGE_LABELS;
  description: string;
  cells: { field: string; from: string; to: string }[];
}

export const TRADE_CHANGE_COLUMNS: Column<TradeChange>[] = [
  textColumn('Trade', ({ id }) => id),
  tagColumn('Change', ({ kind }) => CHANGE_LABELS[kind]),
  proseColumn(
    'What',
    ({ description, cells }) =>
      cells.map(({ field, from, to }) => `${labelOfColumn(field)}: ${from || 'empty'} → ${to || 'empty'}`).join('; ') ||
      description,
  ),
];

interface Comparison {
  book: string;
  version: number;
  counts: Record<TradeChange['kind'], number>;
  carried: number;
  lapsed: unknown[];
}

export function comparisonText({ book, version, counts, carried, lapsed }: Comparison): string {
  const changes = `${counts.new} new, ${counts.gone} gone, ${counts.changed} changed, ${counts.remarked} with only a new mark`;
  const edits = `${formatCount(carried, 'hand edit')} carried over${lapsed.length > 0 ? `, and ${lapsed.length} not` : ''}.`;
  return `Against version ${version} of “${book}”: ${changes}.${carried + lapsed.length > 0 ? ` ${edits}` : ''}`;
}
