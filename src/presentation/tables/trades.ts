// The trades of a run: their marks against their ranges, and their prices in the grid.

import { decimalsFor, formatFixed, formatPercent } from '../../common/format.ts';
import type { Cell } from '../../engine/calibration/cell.ts';
import type { CellAdmission } from '../../engine/risk/verdict/admission.ts';
import { isLeftOut, standingReason } from '../basis-words.ts';
import { ALERT_LABELS, GLOSSARY, spreadPartsOf, VERDICT_TONES, VERDICTS } from '../risk-glossary.ts';
import type { TradeSummary } from '../run-views.ts';
import type { Column, StyledValue, TableCell } from './column.ts';
import { moneyColumn, numberColumn, onlyIn, percentColumn, proseColumn, tagColumn, textColumn } from './column.ts';

/** A price this far from the independent one, as a fraction of it, has the deepest shade. */
export const FULL_SHADE = 0.1;
/** The same for a note or a swap, in range limits. */
const FULL_SHADE_LIMITS = 2;

/** All the prices of a trade take the same decimals, so that they compare at a glance. */
export function priceDecimals({ high, independent, mark, family, margin }: TradeSummary, digits?: number): number {
  return decimalsFor(
    Math.max(Math.abs(high ?? independent ?? 0), Math.abs(mark ?? 0), (family && margin) ?? 0),
    digits,
  );
}

export function priceCell(trade: TradeSummary, value: number | null): StyledValue {
  return { value, decimals: priceDecimals(trade) };
}

/** One cell's price of a trade, shaded by its distance from the independent price. */
export function gridCell(
  trade: TradeSummary,
  { scenario }: Cell,
  price: number | null,
  admission: CellAdmission = { admitted: true, reason: null },
): StyledValue {
  if (scenario && !trade.scenarios.includes(scenario)) return { value: '', hint: 'Its range does not depend on this.' };
  const hint = standingReason({ ...admission, scenario }) || null;
  const cell = { value: price, decimals: priceDecimals(trade), hint, isPartial: admission.share !== undefined };
  if (!scenario && isLeftOut(admission)) return { ...cell, tone: 'muted' };
  if (price === null || trade.independent === null) return cell;
  // A price near zero would otherwise be shaded for differences that are worth nothing.
  const scale =
    trade.family && trade.margin
      ? FULL_SHADE_LIMITS * trade.margin
      : FULL_SHADE * Math.max(Math.abs(trade.independent), trade.tolerance ?? 0);
  return { ...cell, shade: scale > 0 ? Math.max(-1, Math.min((price - trade.independent) / scale, 1)) : 0 };
}

type Judged = Pick<TradeSummary, 'verdict'> & Partial<Pick<TradeSummary, 'isExternal'>>;

export const VERDICT_COLUMN = tagColumn<Judged>(GLOSSARY.verdict, ({ verdict, isExternal }) => {
  const kind = verdict ?? 'unmarked';
  const { label, hint } = VERDICTS[kind];
  const words =
    isExternal && kind !== 'unpriced'
      ? { value: `${label} (outside price)`, hint: 'We could not price it: the verdict is against an outside price.' }
      : { value: label, hint };
  return { ...words, tone: VERDICT_TONES[kind], bold: kind === 'breach' };
});

/** The columns that the several lists of trades choose from. */
export const TRADE = {
  id: textColumn<TradeSummary>('Trade', ({ id, underlying, description, maturityDate }) => ({
    value: id,
    detail: [underlying, description, maturityDate && `to ${maturityDate}`].filter(Boolean).join(' · '),
    hint: `${id}: ${description}`,
  })),
  product: textColumn<TradeSummary>('Product', (trade) => trade.productLabel),
  underlying: textColumn<TradeSummary>('Underlying', (trade) => trade.underlying),
  desk: textColumn<TradeSummary>('Desk', ({ desk, trader }) => ({ value: desk, detail: trader })),
  mark: numberColumn<TradeSummary>(GLOSSARY.mark, (trade) => priceCell(trade, trade.mark)),
  low: numberColumn<TradeSummary>({ ...GLOSSARY.judgedRange, label: 'Low' }, (trade) => priceCell(trade, trade.low)),
  high: numberColumn<TradeSummary>({ ...GLOSSARY.judgedRange, label: 'High' }, (trade) => priceCell(trade, trade.high)),
  independent: numberColumn<TradeSummary>(GLOSSARY.independent, (trade) => ({
    ...priceCell(trade, trade.independent),
    detail: trade.independentError ? `± ${formatFixed(trade.independentError, priceDecimals(trade))}` : null,
  })),
  markedValue: moneyColumn<Pick<TradeSummary, 'markedValue' | 'currency'>>(
    { label: 'Marked value', hint: 'Quantity times the mark.' },
    ({ markedValue, currency }) => ({ value: markedValue, currency }),
  ),
  externalPrice: numberColumn<TradeSummary>(
    { label: 'Outside price', hint: 'The median of the trade’s outside prices that count.' },
    (trade) => priceCell(trade, trade.externalPrice),
  ),
  outside: moneyColumn<TradeSummary>(GLOSSARY.outside, (trade) => trade.outside),
  range: moneyColumn<TradeSummary>(GLOSSARY.range, (trade) => trade.range),
};

export const FITTED_RANGE_COLUMNS: Column<TradeSummary>[] = [
  numberColumn({ ...GLOSSARY.fittedRange, label: 'Low' }, (trade) => priceCell(trade, trade.fittedLow)),
  numberColumn({ ...GLOSSARY.fittedRange, label: 'High' }, (trade) => priceCell(trade, trade.fittedHigh)),
];

/** As widths in price. */
export function spreadColumns(hasCorrelation: boolean): Column<TradeSummary>[] {
  return spreadPartsOf(hasCorrelation).map(({ key, term }) =>
    numberColumn<TradeSummary>(term, (trade) => priceCell(trade, trade.spread?.[key] ?? null)),
  );
}

/** Rounded so that they add up. */
const RESERVE_COLUMNS: Column<TradeSummary>[] = [
  moneyColumn(GLOSSARY.modelRisk, (trade) => trade.modelRisk),
  moneyColumn(
    GLOSSARY.priceUncertainty,
    ({ reserve, modelRisk, correlationReserve }) =>
      reserve && Math.round(reserve - (correlationReserve ?? 0)) - Math.round(modelRisk ?? 0),
  ),
  moneyColumn(
    GLOSSARY.correlation,
    ({ reserve, correlationReserve }) =>
      reserve && Math.round(reserve) - Math.round(reserve - (correlationReserve ?? 0)),
  ),
  moneyColumn(GLOSSARY.reserve, (trade) => trade.reserve),
];

function differenceCell({ difference, currency, differenceFraction, volPoints }: TradeSummary): TableCell {
  if (difference === null) return null;
  const inVega = volPoints === null ? '' : ` · ${formatFixed(volPoints, 1)} vol`;
  return { value: difference, currency, detail: formatPercent(differenceFraction, 1) + inVega };
}

/** For lists of exceptions, where the size of an unchecked trade matters as a difference does. */
export const DIFFERENCE_OR_VALUE = moneyColumn<
  Pick<TradeSummary, 'verdict' | 'difference' | 'markedValue' | 'currency'>
>(
  { ...GLOSSARY.difference, hint: `${GLOSSARY.difference.hint} An unchecked trade shows its whole marked value.` },
  ({ verdict, difference, markedValue, currency }) =>
    verdict === 'unpriced' && markedValue !== null
      ? { value: Math.abs(markedValue), currency: `${currency ?? ''} unchecked`.trim(), tone: 'muted' }
      : { value: difference, currency },
);

/** No column where none of the trades has an outside price that counts. */
export function externalPriceColumns(trades: readonly Pick<TradeSummary, 'externalPrice'>[]): Column<TradeSummary>[] {
  return trades.some(({ externalPrice }) => externalPrice !== null) ? [TRADE.externalPrice] : [];
}

/** A mark against its range. Every list of marks has these, after the columns that name the trade. */
export const MARK_COLUMNS: Column<TradeSummary>[] = [
  VERDICT_COLUMN,
  TRADE.mark,
  TRADE.low,
  TRADE.high,
  TRADE.independent,
  moneyColumn(GLOSSARY.difference, differenceCell),
  ...onlyIn<TradeSummary>(
    ['terminal', 'screen'],
    [textColumn({ label: 'The book', hint: 'What the mark does to the book’s value.' }, (trade) => trade.lean)],
  ),
  ...onlyIn<TradeSummary>('screen', [
    percentColumn(GLOSSARY.differenceFraction, (trade) => trade.differenceFraction, 1),
    numberColumn(GLOSSARY.volPoints, (trade) => trade.volPoints, 2),
    TRADE.outside,
    TRADE.range,
    TRADE.markedValue,
    TRADE.externalPrice,
    percentColumn(GLOSSARY.normalisedRange, (trade) => trade.normalisedRange, 1),
    percentColumn(GLOSSARY.dispersion, (trade) => trade.dispersion, 1),
    ...RESERVE_COLUMNS,
    textColumn('Currency', (trade) => trade.currency),
    TRADE.product,
    TRADE.underlying,
    TRADE.desk,
    textColumn('Trader', (trade) => trade.trader),
    proseColumn('Alerts', ({ alerts }) => alerts.map((kind) => ALERT_LABELS[kind]).join(', ')),
  ]),
];
