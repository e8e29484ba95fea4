import { formatFixed, formatMoney } from '../../../common/format.ts';
import type { BookTotal, Money, Verdict } from '../../../engine/risk/assessment.ts';
import type { Basis } from '../../../engine/risk/policy/policy.ts';
import { hasPrices } from '../../../engine/risk/summary.ts';
import { coverageParts, passesOutsideRange } from '../../../presentation/coverage-words.ts';
import { describeAdjusted, EFFECT_TITLE, PROFIT } from '../../../presentation/decision-effect.ts';
import {
  headlineLines,
  type ReserveLines,
  type ReservePart,
  reservePartsOf,
} from '../../../presentation/reserve-lines.ts';
import { amountIn, formatAmounts } from '../../../presentation/risk-format.ts';
import { GLOSSARY, VERDICT_TONES, VERDICTS } from '../../../presentation/risk-glossary.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { moneyColumn, textColumn } from '../../../presentation/tables/column.ts';
import { COUNT_COLUMNS, VALUE_COLUMNS, wherePriced } from '../../../presentation/tables/totals.ts';
import { type Block, type KeyFigure, tableOf } from '../document/blocks.ts';
import { atMost, clipped, effectIn, type ReportedRun, tradesOf } from './reported-run.ts';

/** Page one must stay one page. */
const MOST_TOTALS = 4;

const CURRENCY_COLUMN = textColumn<BookTotal>('Currency', (total) => clipped(total.currency ?? 'Not stated', 12));

export function coverageFigures({ assessment }: ReportedRun): KeyFigure[] {
  const { difference } = assessment.covered.external;
  // No total holds this difference, so it stands here.
  const ofExternal =
    difference.length > 0 ? `. Marks less those prices: ${clipped(formatAmounts(difference), 50)}` : '';
  return coverageParts(assessment).map(({ kind, label, text, trades, amounts, tone }) => {
    const value = amounts && `; ${clipped(amounts, 100)}`;
    return { label, text, tone, detail: trades + value + (kind === 'external' ? ofExternal : '') };
  });
}

export function headlineFigures(run: ReportedRun): KeyFigure[] {
  const { verdicts } = run.header.headline;
  const progress = (verdict: Verdict, otherwise: string): string => {
    const needed = tradesOf(run).filter((trade) => trade.verdict === verdict && trade.needsDecision);
    const open = needed.filter(({ decision }) => !decision).length;
    if (open > 0) return `${formatFixed(open, 0)} undecided`;
    return needed.length > 0 && needed.length === verdicts[verdict] ? 'all decided' : otherwise;
  };
  const narrowly = run.assessment.trades.filter(passesOutsideRange).length;
  const details = {
    pass: narrowly > 0 ? `${formatFixed(narrowly, 0)} just outside the range` : 'within the range',
    review: 'outside, within tolerance',
    breach: progress('breach', 'beyond tolerance'),
    unpriced: progress('unpriced', 'unchecked'),
    unmarked: 'priced only',
  };
  return (['pass', 'review', 'breach', 'unpriced', 'unmarked'] as const).map((verdict) => ({
    label: VERDICTS[verdict].label,
    text: formatFixed(verdicts[verdict], 0),
    detail: details[verdict],
    tone: verdicts[verdict] > 0 ? VERDICT_TONES[verdict] : 'neutral',
  }));
}

export function totals({ assessment, inputs }: ReportedRun): Block[] {
  const { method, confidence } = inputs.policy.prudence;
  const basis = `${formatFixed(confidence * 100, 0)}% confidence, method ${method.at(-1)}, netted by exposure`;
  const lines = headlineLines(assessment.headline);
  const parts = reservePartsOf(assessment.headline);
  const linesIn = ({ currency }: BookTotal): ReserveLines | undefined =>
    lines.find((each) => each.currency === currency);
  if (assessment.totals.length === 1) {
    const [total] = assessment.totals;
    return [
      { kind: 'figures', figures: moneyFigures(total) },
      { kind: 'figures', figures: reserveFigures(total, parts, linesIn(total), basis, inputs.policy.basis) },
    ];
  }
  const { shown, rest } = atMost(assessment.totals, MOST_TOTALS);
  const note = `A difference above zero flatters the book. The reserve is the sum of the lines before it: ${basis}.${rest}`;
  const columns: Column<BookTotal>[] = [
    CURRENCY_COLUMN,
    ...COUNT_COLUMNS,
    ...VALUE_COLUMNS,
    ...wherePriced<BookTotal>([
      moneyColumn('Sum of ranges', (total) => total.measures.range.value),
      ...parts.map((part) => moneyColumn<BookTotal>(GLOSSARY[part], (total) => linesIn(total)?.[part])),
      moneyColumn(GLOSSARY.reserve, (total) => ({ value: linesIn(total)?.reserve ?? null, bold: true })),
    ]),
  ];
  return shown.length > 0 ? [tableOf('Totals and reserve', shown, columns, note)] : [];
}

export function effectOfDecisions(run: ReportedRun): Block[] {
  const effect = effectIn(run);
  const { adjustments, profit, after } = effect;
  if (adjustments.length === 0) return [];
  const count = describeAdjusted(effect);
  if (run.assessment.totals.length > 1) {
    const amountColumn = (title: string, amounts: Money[]): Column<BookTotal> =>
      moneyColumn(title, ({ currency }) => amountIn(amounts, currency));
    const columns = [
      CURRENCY_COLUMN,
      amountColumn(PROFIT.label, profit),
      amountColumn('Difference after them', after.difference),
      amountColumn('Reserve after them', after.reserve),
    ];
    const moved = run.assessment.totals.filter(({ currency }) =>
      [...profit, ...after.reserve].some((each) => each.currency === currency),
    );
    const { shown, rest } = atMost(moved, MOST_TOTALS);
    return [tableOf(EFFECT_TITLE, shown, columns, `${count}. The totals above are as marked.${rest}`)];
  }
  const figure = (label: string, amounts: Money[], detail: string): KeyFigure => ({
    ...{ label, detail },
    text: clipped(formatAmounts(amounts), 24),
  });
  const figures = [
    figure('Profit and loss of the decisions', profit, count),
    figure('Marks less independent, after them', after.difference, 'of the priced trades'),
    figure('Reserve, after them', after.reserve, 'the figures above are as marked'),
  ];
  return [{ kind: 'figures', figures }];
}

function moneyOf(total: BookTotal, amount: number | undefined): string {
  return formatMoney(hasPrices(total) ? amount : null, clipped(total.currency ?? '', 12));
}

function moneyFigures(total: BookTotal): KeyFigure[] {
  const money = (amount: number): string => moneyOf(total, amount);
  const { difference, independentValue, measures, outside } = total;
  const lean = difference > 0 ? 'the marks flatter the book' : 'the marks understate the book';
  return [
    { label: 'Independent value', text: money(independentValue), detail: 'of the priced trades' },
    { label: 'Marks less independent', text: money(difference), detail: difference === 0 ? '' : `on balance ${lean}` },
    { label: 'Sum of ranges', text: money(measures.range.value), detail: 'highest less lowest value, trade by trade' },
    { label: 'Outside the ranges', text: money(outside), detail: 'the marks beyond range and noise' },
  ];
}

function reserveFigures(
  total: BookTotal,
  parts: readonly ReservePart[],
  lines: ReserveLines | undefined,
  terms: string,
  basis: Basis,
): KeyFigure[] {
  const details = {
    modelRisk: 'Article 11',
    booked: 'deducted from model risk',
    priceUncertainty: basis === 'market' ? 'Article 9' : 'none on the fitted basis',
    correlation: 'of baskets and quantos',
    reserve: terms,
  };
  return [...parts, 'reserve' as const].map((line) => ({
    label: GLOSSARY[line].label,
    text: moneyOf(total, lines?.[line]),
    detail: details[line],
  }));
}
