import { inScreenWords } from '../../../common/book-words.ts';
import { formatFixed, formatSome } from '../../../common/format.ts';
import { QUANTITY_COLUMN } from '../../../presentation/tables/book.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { proseColumn, textColumn } from '../../../presentation/tables/column.ts';
import { COMMENT_COLUMN, DECISION_COLUMN } from '../../../presentation/tables/sign-off.ts';
import { MARK_COLUMNS, TRADE, VERDICT_COLUMN } from '../../../presentation/tables/trades.ts';
import { JUSTIFICATIONS_TITLE, justificationsOf } from '../../../presentation/trade-figures.ts';
import { type Block, type ReportSection, tableOf } from '../document/blocks.ts';
import { coverageTables, effectTables } from './coverage.ts';
import { ageTables } from './exception-ages.ts';
import type { ReportedTrade } from './reported-run.ts';
import {
  atMost,
  cellsNearMark,
  isOutside,
  marksOutside,
  type ReportedRun,
  tradesOf,
  withoutDetails,
} from './reported-run.ts';

// Every trade stands once in these lists: as an exception, as unpriced, or among the others.

/** About 400 pages. */
const MOST_TRADES_LISTED = 10_000;
/** Beyond these, the largest, a trade gets one line in place of two. */
const MOST_TRADES_IN_FULL = 300;

const LEANS = { flatters: 'Flatters the book', understates: 'Understates the book' };

const BRIEF_COLUMNS = withoutDetails<ReportedTrade>([TRADE.id, TRADE.desk, ...MARK_COLUMNS]);
const FULL_COLUMNS = [TRADE.id, TRADE.desk, QUANTITY_COLUMN, ...MARK_COLUMNS];

export function exceptionSections(run: ReportedRun): ReportSection[] {
  const all = marksOutside(run);
  const worst = all.slice(0, MOST_TRADES_IN_FULL);
  const others = tradesOf(run).filter((trade) => !isOutside(trade));
  const text = `These are the worst ${worst.length} of ${formatFixed(all.length, 0)}. The rest are near the end of the report.`;
  const blocks: Block[] = [
    ...(all.length > worst.length ? [{ kind: 'paragraph', text } as const] : []),
    ...exceptionTable(run, worst),
    ...justificationTable(run, worst),
    ...decisionTable([...worst, ...others].filter(({ decision }) => decision)),
    ...ageTables(run, 'pdf'),
    ...effectTables(run, 'pdf'),
    ...unpricedTable(others.filter(({ verdict }) => verdict === 'unpriced')),
    ...coverageTables(run, 'pdf'),
  ];
  return blocks.length > 0 ? [{ title: 'Exceptions and decisions', landscape: true, blocks }] : [];
}

/** They stand last, so that hundreds of pages do not come between a reader and the findings. */
export function smallerExceptionSections(run: ReportedRun): ReportSection[] {
  const smaller = marksOutside(run).slice(MOST_TRADES_IN_FULL);
  const columns = [...BRIEF_COLUMNS, ...(run.signOff.decisions.length > 0 ? [DECISION_COLUMN, COMMENT_COLUMN] : [])];
  const note = 'Breaches and then reviews, the largest first.';
  const blocks = listed('Marks outside their range, continued', smaller, columns, note);
  return blocks.length > 0 ? [{ title: 'The smaller exceptions', landscape: true, blocks }] : [];
}

export function otherTradeSections(run: ReportedRun): ReportSection[] {
  const others = tradesOf(run).filter(({ verdict }) => verdict === 'pass' || verdict === null);
  const title = 'Trades that pass, or have no mark';
  const note = 'In the book’s order. Prices are of one unit; the difference and the range are of the position.';
  const blocks =
    others.length > MOST_TRADES_IN_FULL
      ? listed(title, others, BRIEF_COLUMNS, 'In the book’s order.')
      : listed(title, others, [...FULL_COLUMNS, TRADE.range], note);
  return blocks.length > 0 ? [{ title: 'The other trades', landscape: true, blocks }] : [];
}

function listed(title: string, trades: ReportedTrade[], columns: Column<ReportedTrade>[], note: string): Block[] {
  const { shown, rest } = atMost(trades, MOST_TRADES_LISTED);
  return trades.length > 0 ? [tableOf(title, shown, columns, note + rest)] : [];
}

function exceptionTable(run: ReportedRun, trades: ReportedTrade[]): Block[] {
  const finding = textColumn<ReportedTrade>('Finding', ({ index, lean, isExternal }) => {
    const cells = cellsNearMark(run, run.assessment.trades[index]);
    const near = cells.length > 0 ? `Near ${formatSome(cells, 1)}` : 'No cell is near it';
    return { value: lean && LEANS[lean], detail: isExternal ? 'Against an outside price' : near };
  });
  const note =
    'Prices are of one unit. The difference is the position at its mark less at the independent price, also in percent ' +
    'and in vol points of vega. Outside is the part beyond the range and its noise.';
  return listed('Marks outside their range', trades, [...FULL_COLUMNS, TRADE.outside, finding, DECISION_COLUMN], note);
}

function justificationTable({ assessment }: ReportedRun, trades: ReportedTrade[]): Block[] {
  const textOf = ({ index }: ReportedTrade): string => justificationsOf(assessment.trades[index]).join('\n');
  const columns = withoutDetails<ReportedTrade>([TRADE.id, VERDICT_COLUMN, proseColumn('Possible causes', textOf)]);
  const note =
    'These are possible causes to take up with the trader, and change no verdict. A mark with none is not listed.';
  return listed(JUSTIFICATIONS_TITLE, trades.filter(textOf), columns, note);
}

function decisionTable(trades: ReportedTrade[]): Block[] {
  const columns = withoutDetails<ReportedTrade>([
    TRADE.id,
    VERDICT_COLUMN,
    TRADE.mark,
    DECISION_COLUMN,
    COMMENT_COLUMN,
  ]);
  const note = 'A total or a reserve uses the marks as given, unless it says that it is after the decisions.';
  return listed('The preparer’s decisions', trades, columns, note);
}

function unpricedTable(trades: ReportedTrade[]): Block[] {
  const reason = proseColumn<ReportedTrade>(
    'Why, and what to supply',
    ({ message }) => message && inScreenWords(message),
  );
  return listed(
    'Unpriced trades',
    trades,
    [TRADE.id, TRADE.desk, TRADE.mark, TRADE.markedValue, DECISION_COLUMN, reason],
    'Their marks were not checked.',
  );
}
