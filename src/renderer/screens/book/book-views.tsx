// The lists that stand beside a book's trades, on the Book screen and before an import alike.
import { SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatFixed, formatSome } from '../../../common/format.ts';
import type { HandEdit } from '../../../engine/products/book.ts';
import type { Comparison } from '../../../main/workflows/book/same-book.ts';
import type { TradeRow } from '../../../main/workflows/book/trade-rows.ts';
import {
  EDIT_GROUP_COLUMNS,
  editGroups,
  HAND_EDITS,
  TRADE_CHANGE_COLUMNS,
} from '../../../presentation/tables/book-changes.ts';
import { proseColumn, textColumn } from '../../../presentation/tables/column.ts';
import { WrappedTable } from '../../components/grid/wrapped-table.tsx';
import { problemsOf } from './standing.tsx';

export type ViewName = 'trades' | 'problems' | 'changes' | 'edits';

export interface BookContents {
  trades: TradeRow[];
  edits?: HandEdit[];
  comparison?: Comparison | null;
}

interface Problem {
  text: string;
  ids: string[];
}

const LABELS: Record<ViewName, string> = {
  trades: 'Trades',
  problems: 'Problems',
  changes: 'Changes',
  edits: HAND_EDITS.label,
};
const MOST_IDS_NAMED = 12;

const PROBLEM_COLUMNS = [
  textColumn<Problem>('Trade', ({ ids }) => formatSome(ids, MOST_IDS_NAMED)),
  proseColumn<Problem>('Problem', ({ text }) => text),
];

function problemsIn(trades: TradeRow[]): Problem[] {
  const all = trades.flatMap((trade) => problemsOf(trade).map((text) => ({ text, id: trade.id })));
  return [...Map.groupBy(all, ({ text }) => text)].map(([text, own]) => ({ text, ids: own.map(({ id }) => id) }));
}

/** The views that have anything to show, with the length of each list. */
export function viewsOf({ trades, edits = [], comparison }: BookContents): Map<ViewName, number | null> {
  const lengths: [ViewName, number][] = [
    ['problems', trades.filter((trade) => problemsOf(trade).length > 0).length],
    ['changes', Object.values(comparison?.counts ?? {}).reduce((sum, count) => sum + count, 0)],
    ['edits', edits.length],
  ];
  return new Map<ViewName, number | null>([['trades', null], ...lengths.filter(([, length]) => length > 0)]);
}

interface ViewSwitchProps {
  views: Map<ViewName, number | null>;
  view: ViewName;
  onChange(view: ViewName): void;
}

export function ViewSwitch({ views, view, onChange }: ViewSwitchProps): ReactElement | null {
  if (views.size < 2) return null;
  const data = [...views].map(([value, length]) => ({
    value,
    label: length === null ? LABELS[value] : `${LABELS[value]} (${formatFixed(length, 0)})`,
  }));
  return (
    <SegmentedControl
      aria-label="Show"
      size="xs"
      data={data}
      value={view}
      onChange={(value) => onChange(value as ViewName)}
    />
  );
}

export function BookList({
  view,
  contents,
}: {
  view: Exclude<ViewName, 'trades'>;
  contents: BookContents;
}): ReactElement {
  const { trades, edits = [], comparison } = contents;
  const label = `The list of ${LABELS[view].toLowerCase()}`;
  if (view === 'problems') return <WrappedTable label={label} rows={problemsIn(trades)} columns={PROBLEM_COLUMNS} />;
  if (view === 'edits') return <WrappedTable label={label} rows={editGroups(edits)} columns={EDIT_GROUP_COLUMNS} />;
  return <WrappedTable label={label} rows={comparison?.changes ?? []} columns={TRADE_CHANGE_COLUMNS} />;
}
