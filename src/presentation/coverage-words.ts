// How much of a book was checked, in the same words on the Overview, in the terminal and on page one.

import { formatCount, formatFixed, formatMoney, formatPercent, formatSome } from '../common/format.ts';
import type { Assessment, CheckKind, Money, TradeAssessment } from '../engine/risk/assessment.ts';
import { amountIn } from './risk-format.ts';
import type { GlossaryEntry } from './risk-glossary.ts';
import { type Column, countColumn, moneyColumn, type Tone, textColumn } from './tables/column.ts';

export type CoveredBook = Pick<Assessment, 'coverage' | 'covered'>;

export const CHECK_KINDS: Record<CheckKind, GlossaryEntry> = {
  priced: { label: 'Priced by us', hint: 'Its marks are judged against our own prices.' },
  external: {
    label: 'Checked against an outside price',
    hint: 'We could not price it, so its marks are judged against a consensus, a broker or a counterparty. It is in no total and has no reserve.',
  },
  unchecked: { label: 'Unchecked', hint: 'We could not price it, and it has no outside price that counts.' },
};

export const COVERAGE: GlossaryEntry = {
  label: 'Coverage',
  hint: 'Shares of the book’s gross marked value: each position at its mark, long and short alike.',
};

export interface CoveragePart extends GlossaryEntry {
  kind: CheckKind;
  share: number;
  /** Such as "47.1%". */
  text: string;
  /** Such as "3 trades, 1 of unknown value". */
  trades: string;
  /** Its gross marked value. Among unconverted currencies each amount has its share of its own currency. */
  amounts: string;
  tone: Tone;
}

/** Rounding must not make a part vanish, nor make it the whole. */
function shareText(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  return share < 1 && share > 0.999 ? '>99.9%' : formatPercent(share, share === 0 || share === 1 ? 0 : 1);
}

/** Shares that add a yen to a dollar can mislead, so each currency's own is then given too. */
function isMixed({ coverage, covered }: CoveredBook): boolean {
  const currencies = Object.values(covered).flatMap(({ markedValue }) => markedValue.map(({ currency }) => currency));
  return new Set(currencies).size > 1 && Object.values(coverage).filter((share) => share > 0).length > 1;
}

function amountText(book: CoveredBook, { amount, currency }: Money): string {
  const text = formatMoney(amount, currency);
  if (!isMixed(book) || amount === 0) return text;
  const all = Object.values(book.covered).flatMap(({ markedValue }) => markedValue);
  const whole = all.reduce((total, each) => total + (each.currency === currency ? each.amount : 0), 0);
  return `${text} (${shareText(amount / whole)}${currency ? ` of ${currency}` : ''})`;
}

export function coverageParts(book: CoveredBook): CoveragePart[] {
  const { coverage, covered } = book;
  return (['priced', 'external', 'unchecked'] as const).map((kind) => {
    const { tradeCount, unknownCount, markedValue } = covered[kind];
    const unknown = unknownCount > 0 ? `, ${formatFixed(unknownCount, 0)} of unknown value` : '';
    return {
      ...CHECK_KINDS[kind],
      ...{ kind, share: coverage[kind] },
      amounts: markedValue.map((money) => amountText(book, money)).join(' · '),
      text:
        tradeCount > 0 && tradeCount === unknownCount && coverage[kind] === 0 ? 'Not known' : shareText(coverage[kind]),
      trades: formatCount(tradeCount, 'trade') + unknown,
      tone: kind === 'unchecked' && tradeCount > 0 ? 'warning' : 'neutral',
    };
  });
}

/** What the shares are shares of, and where they cannot be taken at face value. */
export function coverageBasis(book: CoveredBook): string {
  const { covered } = book;
  const amounts = Object.values(covered).flatMap(({ markedValue }) => markedValue);
  if (!amounts.some(({ amount }) => amount > 0)) return 'by number of trades, since no marked value is known';
  const caveats = [
    ...(isMixed(book) ? ['unconverted currencies counting one for one'] : []),
    ...(covered.unchecked.unknownCount > 0 ? ['without the trades of unknown value'] : []),
  ];
  return ['by gross marked value', ...caveats].join(', ');
}

export function describeCoverage(book: CoveredBook): string[] {
  const parts = coverageParts(book).filter(({ kind }) => book.covered[kind].tradeCount > 0);
  const lines = parts.map(
    ({ label, text, trades, amounts }) => `  ${label}: ${text}, ${trades}${amounts && `; ${amounts}`}`,
  );
  return [`${COVERAGE.label}, ${coverageBasis(book)}:`, ...lines];
}

interface CoverageRow extends Money {
  label: string;
  tradeCount: number | null;
  difference: number | null;
}

/** A row for each kind of check and each currency. */
export function coverageRows({ covered }: CoveredBook): CoverageRow[] {
  return Object.entries(covered).flatMap(([kind, { tradeCount, markedValue, difference }]) =>
    markedValue.map((money, at) => ({
      ...money,
      label: CHECK_KINDS[kind as CheckKind].label,
      tradeCount: at === 0 ? tradeCount : null,
      difference: amountIn(difference, money.currency),
    })),
  );
}

export const COVERAGE_COLUMNS: Column<CoverageRow>[] = [
  textColumn('Trades that are', (row) => row.label),
  countColumn('Number, in all currencies', (row) => row.tradeCount ?? ''),
  textColumn('Currency', (row) => row.currency),
  moneyColumn('Gross marked value', (row) => row.amount),
  moneyColumn('Marks less the price checked against', (row) => row.difference),
];

/** How the origin of an outside price begins, where it came from no file. */
export const TYPED_IN = 'Typed in by';

/** A typed price can turn an unchecked exception into a pass that is on no list, and no file bears it out. */
export function describeTypedPrices(trades: readonly TradeAssessment[]): string | null {
  const resting = trades.filter(
    ({ valuation, verdict, external }) =>
      !valuation &&
      verdict !== null &&
      external?.prices.some(({ origin, setAside }) => setAside === null && origin.startsWith(TYPED_IN)),
  );
  if (resting.length === 0) return null;
  const ids = formatSome(resting.map(({ id }) => id));
  return resting.length === 1
    ? `The verdict of ${ids} rests on an outside price that was typed in.`
    : `The verdicts of ${ids} rest on outside prices that were typed in.`;
}

/** It passes though it is outside its range: within the noise of our prices, or near enough to a bare outside price. */
export function passesOutsideRange({ verdict, mark, valuation, external }: TradeAssessment): boolean {
  const range = valuation ?? external?.range;
  if (verdict !== 'pass' || mark === null || !range) return false;
  return Math.max(range.low - mark, mark - range.high) > LAST_DIGITS * Math.abs(mark);
}

const LAST_DIGITS = 1e-9;
