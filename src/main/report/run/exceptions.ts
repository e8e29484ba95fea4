import { formatFixed, formatMoney, formatPercent, formatSome } from '../../../common/format.ts';
import type { TradeAssessment } from '../../../engine/risk/assessment.ts';
import { cellLabel } from '../../../engine/risk/labels.ts';
import { DECISION_LABELS } from '../../../presentation/sign-off-words.ts';
import type { Decision } from '../../signing/decision.ts';
import { type Block, type RowColumn, type Section, type TableCell, tableOf } from '../document/blocks.ts';
import { atMost, byMoney, priceCell, type Subject, verdictCell } from './subject.ts';

// Every trade stands once in these lists: as an exception, as unpriced, or among the others.

/** About 400 pages. */
const MOST_TRADES_LISTED = 10_000;
/** Beyond these, the largest, a trade gets one line in place of two. */
const MOST_TRADES_IN_FULL = 300;

const LEANS = { flatters: 'Flatters the book', understates: 'Understates the book' };

/** Breaches, then reviews, each by the money outside the range. */
export function exceptionsOf(subject: Subject): TradeAssessment[] {
  return ['breach', 'review'].flatMap((verdict) => {
    const trades = subject.assessment.trades.filter((trade) => trade.verdict === verdict);
    return byMoney(subject, trades, (trade) => trade.check?.outside);
  });
}

export function decisionsOf({ signOff }: Subject): Map<string, Decision> {
  return new Map(signOff.decisions.map((decision) => [decision.tradeId, decision]));
}

export function exceptionSections(subject: Subject): Section[] {
  const decisions = decisionsOf(subject);
  const all = exceptionsOf(subject);
  const worst = all.slice(0, MOST_TRADES_IN_FULL);
  const others = subject.assessment.trades.filter(({ verdict }) => verdict !== 'breach' && verdict !== 'review');
  const text = `These are the worst ${worst.length} of ${formatFixed(all.length, 0)}. The rest are near the end of the report.`;
  const blocks: Block[] = [
    ...(all.length > worst.length ? [{ kind: 'paragraph', text } as const] : []),
    ...exceptionTable(subject, worst, decisions),
    ...decisionTable([...worst, ...others], decisions),
    ...unpricedTable(subject),
  ];
  return blocks.length > 0 ? [{ title: 'Exceptions and decisions', landscape: true, blocks }] : [];
}

/** They stand last, so that hundreds of pages do not come between a reader and the findings. */
export function smallerExceptionSections(subject: Subject): Section[] {
  const decisions = decisionsOf(subject);
  const smaller = exceptionsOf(subject).slice(MOST_TRADES_IN_FULL);
  const decision: RowColumn<TradeAssessment> = {
    title: 'Decision',
    cell: (trade) => {
      const settled = decisions.get(trade.id);
      if (!settled) return decisionCell(trade, decisions);
      const target = settled.adjustedMark === null ? '' : ` to ${settled.adjustedMark}`;
      return `${DECISION_LABELS[settled.decision]}${target}: ${settled.comment}`;
    },
  };
  const columns = decisions.size > 0 ? [...BRIEF_COLUMNS, decision] : BRIEF_COLUMNS;
  const blocks = listed(
    'Marks outside their range, continued',
    smaller,
    columns,
    'Breaches and then reviews, the largest first.',
  );
  return blocks.length > 0 ? [{ title: 'The smaller exceptions', landscape: true, blocks }] : [];
}

export function otherTradeSections({ assessment }: Subject): Section[] {
  const others = assessment.trades.filter(({ verdict }) => verdict === 'pass' || verdict === null);
  const title = 'Trades that pass, or have no mark';
  const note = 'In the book’s order. Prices are of one unit; the difference and the range are of the position.';
  const range: RowColumn<TradeAssessment> = {
    title: 'Range',
    format: 'money',
    cell: ({ valuation }) => valuation?.measures.range.value ?? null,
  };
  const blocks =
    others.length > MOST_TRADES_IN_FULL
      ? listed(title, others, BRIEF_COLUMNS, 'In the book’s order.')
      : listed(title, others, [...FULL_COLUMNS, range], note);
  return blocks.length > 0 ? [{ title: 'The other trades', landscape: true, blocks }] : [];
}

function listed(
  title: string,
  trades: TradeAssessment[],
  columns: RowColumn<TradeAssessment>[],
  note: string,
): Block[] {
  const { shown, rest } = atMost(trades, MOST_TRADES_LISTED);
  return trades.length > 0 ? [tableOf(title, shown, columns, note + rest)] : [];
}

const tradeColumn: RowColumn<TradeAssessment> = {
  title: 'Trade',
  cell: ({ id, underlying, description, maturityDate }) => ({
    value: id,
    bold: true,
    detail: [underlying, description, maturityDate && `to ${maturityDate}`].filter(Boolean).join(' · '),
  }),
};

const deskColumn: RowColumn<TradeAssessment> = {
  title: 'Desk and trader',
  cell: ({ desk, trader }) => ({ value: desk, detail: trader ?? undefined }),
};

const PRICE_COLUMNS: RowColumn<TradeAssessment>[] = [
  { title: 'Verdict', cell: verdictCell },
  { title: 'Mark', format: 'number', cell: (trade) => priceCell(trade, trade.mark) },
  { title: 'Low', format: 'number', cell: (trade) => priceCell(trade, trade.valuation?.low) },
  { title: 'High', format: 'number', cell: (trade) => priceCell(trade, trade.valuation?.high) },
];

const BRIEF_COLUMNS: RowColumn<TradeAssessment>[] = [
  { title: 'Trade', cell: ({ id }) => id },
  { title: 'Desk', cell: ({ desk }) => desk },
  ...PRICE_COLUMNS,
  { title: 'Difference', format: 'money', cell: ({ check, currency }) => formatMoney(check?.money, currency) },
];

const FULL_COLUMNS: RowColumn<TradeAssessment>[] = [
  tradeColumn,
  deskColumn,
  { title: 'Quantity', format: 'number', cell: quantityCell },
  ...PRICE_COLUMNS,
  { title: 'Independent', format: 'number', cell: independentCell },
  { title: 'Difference', format: 'money', cell: differenceCell },
];

function quantityCell({ quantity, currency }: TradeAssessment): TableCell {
  return { value: quantity, decimals: Number.isInteger(quantity) ? 0 : undefined, detail: currency ?? undefined };
}

function independentCell(trade: TradeAssessment): TableCell {
  const cell = priceCell(trade, trade.valuation?.independent.value);
  const error = trade.valuation?.independent.standardError;
  return { ...cell, detail: error ? `± ${formatFixed(error, cell.decimals ?? 2)}` : undefined };
}

function differenceCell({ check }: TradeAssessment): TableCell {
  if (!check) return null;
  const inVega = check.volPoints === null ? [] : [`${formatFixed(check.volPoints, 1)} vol`];
  return { value: check.money, detail: [formatPercent(check.fraction, 1), ...inVega].join(' · ') };
}

export function decisionCell({ id, verdict }: TradeAssessment, decisions: Map<string, Decision>): TableCell {
  const settled = decisions.get(id);
  return settled
    ? DECISION_LABELS[settled.decision]
    : { value: verdict === 'breach' ? 'Undecided' : '', tone: 'muted' };
}

function decisionTable(trades: TradeAssessment[], decisions: Map<string, Decision>): Block[] {
  const decided = trades.filter(({ id }) => decisions.has(id));
  const columns: RowColumn<TradeAssessment>[] = [
    { title: 'Trade', cell: ({ id }) => ({ value: id, bold: true }) },
    { title: 'Verdict', cell: verdictCell },
    { title: 'Decision', cell: (trade) => decisionCell(trade, decisions) },
    { title: 'Mark', format: 'number', cell: (trade) => priceCell(trade, trade.mark) },
    { title: 'Adjust to', format: 'number', cell: (trade) => priceCell(trade, decisions.get(trade.id)?.adjustedMark) },
    { title: 'Comment', cell: ({ id }) => decisions.get(id)?.comment ?? null },
  ];
  return listed(
    'The preparer’s decisions',
    decided,
    columns,
    'Totals and reserves use the marks as given, before any adjustment.',
  );
}

function exceptionTable({ results }: Subject, trades: TradeAssessment[], decisions: Map<string, Decision>): Block[] {
  const finding: RowColumn<TradeAssessment> = {
    title: 'Finding',
    cell: ({ check }) => {
      const cells = check?.justifyingCells.map((cell) => cellLabel(results.cells[cell])) ?? [];
      return {
        value: check?.lean ? LEANS[check.lean] : null,
        detail: cells.length > 0 ? `Justified by ${formatSome(cells, 1)}` : 'No cell justifies it',
      };
    },
  };
  const outside: RowColumn<TradeAssessment> = {
    title: 'Outside',
    format: 'money',
    cell: ({ check }) => ({ value: check?.outside ?? null, bold: true }),
  };
  const note =
    'Prices are of one unit. The difference is the position at its mark less at the independent price, also in percent ' +
    'and in vol points of vega. Outside is the part beyond the range and its noise.';
  return listed(
    'Marks outside their range',
    trades,
    [...FULL_COLUMNS, outside, finding, { title: 'Decision', cell: (trade) => decisionCell(trade, decisions) }],
    note,
  );
}

function unpricedTable({ assessment }: Subject): Block[] {
  const trades = assessment.trades.filter(({ verdict }) => verdict === 'unpriced');
  const reason: RowColumn<TradeAssessment> = { title: 'Why, and what to supply', cell: ({ message }) => message };
  return listed('Unpriced trades', trades, [tradeColumn, deskColumn, reason], 'Their marks were not checked.');
}
