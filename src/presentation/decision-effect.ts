// What the preparer's decisions do to the book, for the Sign-off screen, the terminal and the report.

import { formatCount, formatMoney, formatNumber, formatSome } from '../common/format.ts';
import type { Money } from '../engine/risk/assessment.ts';
import type { AdjustedBook, AdjustedMark, BookFigures } from '../engine/risk/measures/adjusted.ts';
import { amountIn, formatAmounts } from './risk-format.ts';
import { GLOSSARY, VERDICT_TONES, VERDICTS } from './risk-glossary.ts';
import { type Column, moneyColumn, numberColumn, tagColumn, textColumn } from './tables/column.ts';

export const EFFECT_TITLE = 'Effect of the decisions';

export const PROFIT = {
  label: 'Profit and loss',
  hint: 'Of moving the marks as decided: quantity times the new mark less the old. Above zero is a gain.',
};

/** Null for one that passes. */
export function doubtOfAdjustment({
  id,
  currency,
  mark,
  adjustedMark,
  verdict,
  range,
  profit,
}: AdjustedMark): string | null {
  if (verdict === 'pass') return null;
  const subject = `${id}: the adjusted mark of ${formatNumber(adjustedMark)}`;
  const effect =
    profit === null
      ? ''
      : ` Moving it from ${formatNumber(mark)} is a ${profit > 0 ? 'gain' : 'loss'} of ${formatMoney(Math.abs(profit), currency)}.`;
  if (!range) return `${subject} cannot be checked, since the trade has no price to hold it against.${effect}`;
  const { low, high } = range;
  const span = low === high ? `its price of ${formatNumber(low)}` : `${formatNumber(low)} to ${formatNumber(high)}`;
  const outcome = verdict === 'breach' ? 'a breach' : 'up for review';
  const isBetween = adjustedMark >= low && adjustedMark <= high;
  const place = isBetween ? 'further than the tolerance from one of its outside prices' : `outside the range (${span})`;
  return `${subject} is ${place}, and is itself ${outcome}.${effect}`;
}

export function doubtsOf({ adjustments }: Pick<AdjustedBook, 'adjustments'>): string[] {
  return adjustments.flatMap((adjustment) => doubtOfAdjustment(adjustment) ?? []);
}

const MOST_DOUBTS_SHOWN = 3;

/** Only the doubts of adjusted marks are cut short, since the list of exceptions has those and no others. */
export function warningsInBrief(
  warnings: readonly string[],
  effect: Pick<AdjustedBook, 'adjustments'> | null,
): string[] {
  const doubts = new Set(effect ? doubtsOf(effect) : []);
  const unlisted = doubts.size - MOST_DOUBTS_SHOWN;
  return [
    ...[...doubts].slice(0, MOST_DOUBTS_SHOWN),
    ...(unlisted > 0 ? [`The list of exceptions shows ${unlisted} more.`] : []),
    ...warnings.filter((warning) => !doubts.has(warning)),
  ];
}

/** "3 marks adjusted". */
export function describeAdjusted({ adjustments }: AdjustedBook): string {
  const unknown = adjustments.filter(({ profit }) => profit === null).length;
  return `${formatCount(adjustments.length, 'mark')} adjusted${unknown > 0 ? `, ${unknown} from an unknown value` : ''}`;
}

export function describeEffect({ adjustments, profit, before, after }: AdjustedBook): string {
  if (adjustments.length === 0) return 'No mark is adjusted, so the totals and the reserve stand.';
  const unknown = adjustments.filter((each) => each.profit === null).map(({ id }) => id);
  const without = unknown.length > 0 ? `, without ${formatSome(unknown)}, whose old value is not known` : '';
  const [was, now] = [before, after].map(({ reserve }) => formatAmounts(reserve));
  const reserve = was === now ? `The reserve stays at ${now}.` : `The reserve goes from ${was} to ${now}.`;
  const count = formatCount(adjustments.length, 'mark is', 'marks are');
  return `${count} adjusted. ${PROFIT.label}: ${formatAmounts(profit)}${without}. ${reserve}`;
}

export interface EffectRow extends Record<'before' | 'after', number> {
  name: string;
  currency: string | null;
}

const FIGURES: [name: string, amountsOf: (figures: BookFigures) => Money[]][] = [
  ['Marked value, net', ({ markedValue }) => markedValue],
  ['Marks less independent', ({ difference }) => difference],
  ['Marks less outside prices', ({ externalDifference }) => externalDifference],
  ['Outside the ranges', ({ outside }) => outside],
  [GLOSSARY.reserve.label, ({ reserve }) => reserve],
];

/** In whole units, so that each row adds up as it is shown. */
export function effectRows({ before, after }: AdjustedBook): EffectRow[] {
  const money = FIGURES.flatMap(([name, amountsOf]) =>
    amountsOf(after).map(({ amount, currency }) => ({
      name,
      currency,
      before: Math.round(amountIn(amountsOf(before), currency) ?? 0),
      after: Math.round(amount),
    })),
  );
  return [...money, { name: 'Breaches', currency: null, before: before.verdicts.breach, after: after.verdicts.breach }];
}

export const EFFECT_COLUMNS: Column<EffectRow>[] = [
  textColumn('The book', (row) => row.name),
  textColumn('Currency', (row) => row.currency),
  moneyColumn('As marked', (row) => row.before),
  moneyColumn('After the decisions', (row) => ({ value: row.after, bold: true })),
  moneyColumn('Change', (row) => row.after - row.before),
];

export const ADJUSTMENT_COLUMNS: Column<AdjustedMark>[] = [
  textColumn('Trade', (row) => row.id),
  numberColumn(GLOSSARY.mark, (row) => row.mark),
  numberColumn('Adjusted to', (row) => row.adjustedMark),
  numberColumn('Low', (row) => row.range?.low),
  numberColumn('High', (row) => row.range?.high),
  tagColumn('Judged again', ({ verdict }) => ({ value: adjustedVerdictOf(verdict), tone: VERDICT_TONES[verdict] })),
  moneyColumn(PROFIT, ({ profit, currency }) => ({ value: profit, currency })),
];

export function adjustedVerdictOf(verdict: AdjustedMark['verdict']): string {
  return verdict === 'unpriced' ? 'Unchecked' : VERDICTS[verdict].label;
}
