// One assessed trade as labelled lines, for its panel on screen and for the terminal.

import {
  capitalised,
  decimalsFor,
  formatFixed,
  formatMoney,
  formatPercent,
  formatSome,
  NO_FIGURE,
} from '../common/format.ts';
import type { Estimate } from '../engine/math/statistics.ts';
import type {
  CorrelationRisk,
  MarkCheck,
  Measures,
  RangeEnd,
  Valuation,
  VanillaQuote,
} from '../engine/risk/assessment.ts';
import { CORRELATION_NAMES, markedValueOf } from '../engine/risk/summary.ts';
import type { CellAdmission } from '../engine/risk/verdict/admission.ts';
import { BASIS_WORDS, basisOf, isLeftOut, standingText } from './basis-words.ts';
import { countCells } from './cell-words.ts';
import { CHECK_KINDS, passesOutsideRange } from './coverage-words.ts';
import { linesOf, type ReserveMethod } from './reserve-lines.ts';
import { formatEstimate } from './risk-format.ts';
import { GLOSSARY, type GlossaryEntry, spreadPartsOf } from './risk-glossary.ts';
import type { TradeView } from './run-views.ts';
import { EXTERNAL_TITLE } from './tables/external.ts';

export interface FigureLine extends GlossaryEntry {
  text: string;
}

export interface FigureGroup {
  title: string;
  lines: FigureLine[];
}

const money = (estimate: Estimate): string => formatEstimate(estimate, formatMoney);
const percent = (estimate: Estimate | null): string => formatEstimate(estimate, (value) => formatPercent(value, 1));

/** All the prices of one trade take the same decimals, so that they can be compared by eye. */
export function priceFormatFor(size: number | null | undefined): (price: number | null | undefined) => string {
  const decimals = decimalsFor(size ?? 0);
  return (price) => formatFixed(price, decimals);
}

export const JUSTIFICATIONS_TITLE = 'What would justify the mark';
export const SPREAD_TITLE = 'What the spread is made of, per unit';

/** A sentence each. A run of an earlier release has none. */
export function justificationsOf({ check }: Pick<TradeView, 'check'>): string[] {
  return check?.justifications.map(({ message }) => message) ?? [];
}

export function figuresOf(trade: TradeView, method: ReserveMethod): FigureGroup[] {
  const { valuation, currency } = trade;
  if (!valuation) return [...unpricedFigures(trade), ...externalFigures(trade)];
  const { measures, fittedMeasures } = valuation;
  const prices = { title: 'Mark and price, per unit', lines: priceLines(trade, valuation) };
  const onMarket = marketFigures(trade, valuation);
  const unit = currency ? `, ${currency}` : '';
  return [
    // A European is judged on its quote, so that comes first.
    ...(valuation.vanilla ? [...onMarket, prices] : [prices, ...onMarket]),
    ...externalFigures(trade),
    {
      title: `Risk ${fittedMeasures ? 'on the market basis' : 'as fitted'}${unit}`,
      lines: riskLines(measures, valuation),
    },
    ...(fittedMeasures
      ? [{ title: `Calibration risk: as fitted${unit}`, lines: riskLines(fittedMeasures, valuation) }]
      : []),
    { title: `${GLOSSARY.reserve.label}${unit}`, lines: reserveLines(valuation, method) },
  ];
}

function unpricedFigures(trade: TradeView): FigureGroup[] {
  const { mark, currency, check, external } = trade;
  if (mark === null) return [];
  const range = external?.range;
  const price = priceFormatFor(range?.price || mark);
  const band = (label: string, hint: string, low: number, high: number): FigureLine => ({
    ...{ label, hint },
    text: `${price(low)} to ${price(high)}`,
  });
  const lines = [
    { ...GLOSSARY.mark, text: price(mark) },
    { label: 'Marked value', hint: 'Quantity times the mark.', text: formatMoney(markedValueOf(trade), currency) },
    ...(check && range
      ? [
          band(
            'Passes within',
            'The outside prices’ range. A bare price is widened by half the tolerance.',
            range.passLow,
            range.passHigh,
          ),
          band('A breach beyond', 'Their range, widened by the tolerance.', range.reviewLow, range.reviewHigh),
          { ...GLOSSARY.difference, text: differenceText(check, currency) },
        ]
      : []),
  ];
  return [{ title: check ? CHECK_KINDS.external.label : CHECK_KINDS.unchecked.label, lines }];
}

function externalFigures({ external }: TradeView): FigureGroup[] {
  const lines = (external?.prices ?? []).map(({ price, low, high, source, date, origin, setAside }): FigureLine => {
    const format = priceFormatFor(price);
    const span = low === null ? '' : ` (${format(low)} to ${format(high)})`;
    const text = `${format(price)}${span}${setAside ? ', does not count' : ''}`;
    return { label: `${source}, ${date}`, hint: `${origin}.${setAside ? ` ${capitalised(setAside)}.` : ''}`, text };
  });
  return lines.length > 0 ? [{ title: `${EXTERNAL_TITLE}, per unit`, lines }] : [];
}

function differenceText({ money, lean }: MarkCheck, currency: string | null): string {
  return formatMoney(money, currency) + (lean ? `, ${lean} the book` : '');
}

/** A European beside its quote; any other trade's correlations, and the ends of its range. */
export function marketFigures(trade: TradeView, valuation: Valuation): FigureGroup[] {
  const { vanilla, ends } = valuation;
  const groups = [
    { title: 'Against the market', lines: vanilla ? quoteLines(vanilla, priceFormatOf(trade, valuation)) : [] },
    ...valuation.correlations.map((risk) => correlationFigures(trade, risk, priceFormatOf(trade, valuation))),
    {
      title: 'The ends of the range',
      lines:
        valuation.low === valuation.high
          ? []
          : [...endLine('Low', ends.low, trade), ...endLine('High', ends.high, trade)],
    },
  ];
  return groups.filter(({ lines }) => lines.length > 0);
}

function priceFormatOf({ mark }: TradeView, { high }: Valuation): ReturnType<typeof priceFormatFor> {
  return priceFormatFor(high || mark);
}

/** Empty on the fitted basis, and for a trade whose value is known. */
export function spreadLines(trade: TradeView): (FigureLine & { key: string; width: number })[] {
  const { valuation } = trade;
  const spread = valuation?.spread;
  if (!spread || Object.values(spread).every((width) => width === 0)) return [];
  const price = priceFormatOf(trade, valuation);
  return spreadPartsOf(valuation.correlations.length > 0).map(({ key, term }) => ({
    ...term,
    key,
    width: spread[key],
    text: price(spread[key]),
  }));
}

function priceLines(trade: TradeView, valuation: Valuation): FigureLine[] {
  const price = priceFormatOf(trade, valuation);
  const span = ({ low, high }: Valuation['fitted']): string => `${price(low)} to ${price(high)}`;
  const basis = basisOf(valuation);
  return [
    {
      ...GLOSSARY.mark,
      text: price(trade.mark) + (passesOutsideRange(trade) ? ', outside the range but within noise' : ''),
    },
    { ...BASIS_WORDS[basis].independent, text: formatEstimate(valuation.independent, price) },
    { ...BASIS_WORDS[basis].range, text: span(valuation) },
    ...(basis === 'market' ? [{ ...GLOSSARY.fittedRange, text: span(valuation.fitted) }] : []),
    { ...GLOSSARY.wholeRange, text: span({ low: valuation.lowOfAll, high: valuation.highOfAll }) },
    { ...GLOSSARY.tolerance, text: price(valuation.tolerance) },
    ...(trade.check ? checkLines(trade, trade.check) : []),
  ];
}

function quoteLines(vanilla: VanillaQuote, price: (value: number | null) => string): FigureLine[] {
  const { quote, bidVol, askVol, surfaceVol, markVol } = vanilla;
  const quoted =
    quote &&
    (quote.bid === null
      ? `${price(quote.mid)}, with no bid or ask`
      : `${price(quote.bid)} bid, ${price(quote.ask)} ask`);
  const inVol = { label: 'Quote in vol', hint: 'The implied vols of the bid and the ask.' };
  return [
    {
      label: 'Quote',
      hint: 'The market’s own price at this strike and expiry.',
      text: quoted ?? 'None at this strike and expiry',
    },
    ...(askVol === null ? [] : [{ ...inVol, text: `${formatPercent(bidVol)} bid, ${formatPercent(askVol)} ask` }]),
    { label: 'The surface’s vol', hint: GLOSSARY.marketSurface.hint, text: formatPercent(surfaceVol) },
    {
      label: 'The mark’s implied vol',
      hint: 'The vol at which Black’s formula gives the mark. Blank where no vol does.',
      text: formatPercent(markVol),
    },
  ];
}

function correlationFigures({ mark }: TradeView, risk: CorrelationRisk, price: (value: number) => string): FigureGroup {
  const { kind, given, low, high, prices, implied } = risk;
  const { hint } = GLOSSARY.correlationSpread;
  const lines = [
    { label: 'Given', hint: 'Where there are several pairs, their mean.', text: formatFixed(given, 2) },
    { label: `Price at ${formatFixed(low, 2)}`, hint, text: price(prices.low) },
    { label: `Price at ${formatFixed(high, 2)}`, hint, text: price(prices.high) },
  ];
  const impliedText = implied === null ? 'No correlation gives it' : formatFixed(implied, 2);
  return {
    title: capitalised(CORRELATION_NAMES[kind]),
    lines: mark === null ? lines : [...lines, { ...GLOSSARY.impliedCorrelation, text: impliedText }],
  };
}

function endLine(label: string, { cell, onBound }: RangeEnd, { cells }: TradeView): FigureLine[] {
  if (cell === null) return [];
  const hint = 'The cell that sets this end. Where its fit is on a bound, a wider search might move the end.';
  const bound = onBound.length > 0 ? `, fitted on a bound of ${formatSome(onBound)}` : '';
  return [{ label, hint, text: nameWithStanding(cells[cell]) + bound }];
}

type StandingCell = CellAdmission & { label: string };

/** Those that count come first, and any other says so: a cell that is left out justifies nothing. */
export function namesNearMark(cells: readonly StandingCell[]): string[] {
  const rank = (cell: StandingCell): number => (cell.admitted ? 0 : isLeftOut(cell) ? 2 : 1);
  return cells.toSorted((a, b) => rank(a) - rank(b)).map(nameWithStanding);
}

function nameWithStanding(cell: StandingCell): string {
  return cell.admitted ? cell.label : `${cell.label} (${standingText(cell)})`;
}

function checkLines({ cells, currency, verdict }: TradeView, check: MarkCheck): FigureLine[] {
  const justifying = namesNearMark(check.justifyingCells.map((index) => cells[index]));
  const none = verdict === 'pass' ? 'No one cell; it lies between them' : 'No cell';
  return [
    { ...GLOSSARY.difference, text: differenceText(check, currency) },
    { ...GLOSSARY.differenceFraction, text: formatPercent(check.fraction, 1) },
    {
      ...GLOSSARY.volPoints,
      text: check.volPoints === null ? NO_FIGURE : `${formatFixed(check.volPoints, 2)} vol points`,
    },
    {
      ...GLOSSARY.justifying,
      text: justifying.length === countCells(cells) ? 'Every cell' : formatSome(justifying) || none,
    },
  ];
}

function riskLines({ range, normalisedRange, dispersion, split }: Measures, { correlations }: Valuation): FigureLine[] {
  return [
    { ...GLOSSARY.range, text: money(range) },
    { ...GLOSSARY.normalisedRange, text: percent(normalisedRange) },
    { ...GLOSSARY.dispersion, text: percent(dispersion) },
    { ...GLOSSARY.modelPart, text: money(split.model) },
    { ...GLOSSARY.functionalPart, text: money(split.functional) },
    { ...GLOSSARY.procedurePart, text: money(split.procedure) },
    ...(correlations.length > 0 ? [{ ...GLOSSARY.correlationPart, text: money(split.correlation) }] : []),
  ];
}

function reserveLines({ reserve, spread, correlations }: Valuation, method: ReserveMethod): FigureLine[] {
  const lines = linesOf(reserve, method);
  const other = method === 'method1' ? 'method2' : 'method1';
  const by = (each: ReserveMethod): string => `by ${GLOSSARY[each].label.toLowerCase()}`;
  return [
    { ...GLOSSARY.fairValue, text: formatMoney(reserve.fairValue) },
    { ...GLOSSARY.expectedValue, text: formatMoney(reserve.expectedValue) },
    { ...GLOSSARY.prudentValue, text: money(reserve.prudentValue) },
    { ...GLOSSARY.modelRisk, text: formatMoney(lines.modelRisk) },
    ...(spread ? [{ ...GLOSSARY.priceUncertainty, text: formatMoney(lines.priceUncertainty) }] : []),
    ...(correlations.length > 0 ? [{ ...GLOSSARY.correlation, text: formatMoney(lines.correlation) }] : []),
    { label: `Reserve, ${by(method)}`, hint: GLOSSARY[method].hint, text: formatMoney(lines.reserve) },
    {
      label: `It would be, ${by(other)}`,
      hint: GLOSSARY[other].hint,
      text: formatMoney(linesOf(reserve, other).reserve),
    },
  ];
}
