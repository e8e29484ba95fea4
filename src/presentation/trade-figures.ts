// One assessed trade as labelled lines, for its panel on screen and for the terminal.

import { decimalsFor, formatFixed, formatMoney, formatPercent, formatSome, NO_FIGURE } from '../common/format.ts';
import type { MarkCheck, Valuation } from '../engine/risk/assessment.ts';
import type { Estimate } from '../engine/simulation/request.ts';
import { formatEstimate } from './risk-format.ts';
import { GLOSSARY, type GlossaryEntry } from './risk-glossary.ts';
import type { TradeView } from './run-views.ts';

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

export function figuresOf(trade: TradeView): FigureGroup[] {
  const { valuation, currency } = trade;
  if (!valuation) return [];
  const unit = currency ? `, ${currency}` : '';
  return [
    { title: 'Mark and price, per unit', lines: priceLines(trade, valuation) },
    { title: `Risk${unit}`, lines: riskLines(valuation) },
    { title: `Prudent valuation${unit}`, lines: reserveLines(valuation) },
  ];
}

function priceLines(trade: TradeView, valuation: Valuation): FigureLine[] {
  const price = priceFormatFor(valuation.high || trade.mark);
  return [
    { ...GLOSSARY.mark, text: price(trade.mark) },
    { ...GLOSSARY.independent, text: formatEstimate(valuation.independent, price) },
    { ...GLOSSARY.admittedRange, text: `${price(valuation.low)} to ${price(valuation.high)}` },
    { ...GLOSSARY.wholeRange, text: `${price(valuation.lowOfAll)} to ${price(valuation.highOfAll)}` },
    { ...GLOSSARY.tolerance, text: price(valuation.tolerance) },
    ...(trade.check ? checkLines(trade, trade.check) : []),
  ];
}

function checkLines({ cells, currency, verdict }: TradeView, check: MarkCheck): FigureLine[] {
  const lean = check.lean ? `, ${check.lean} the book` : '';
  const justifying = check.justifyingCells
    .map((index) => cells[index])
    .map(({ label, admitted }) => (admitted ? label : `${label} (left out)`));
  const none = verdict === 'pass' ? 'No one cell; it lies between them' : 'No cell';
  return [
    { ...GLOSSARY.difference, text: `${formatMoney(check.money, currency)}${lean}` },
    { ...GLOSSARY.differenceFraction, text: formatPercent(check.fraction, 1) },
    {
      ...GLOSSARY.volPoints,
      text: check.volPoints === null ? NO_FIGURE : `${formatFixed(check.volPoints, 2)} vol points`,
    },
    {
      ...GLOSSARY.justifying,
      text: justifying.length === cells.length ? 'Every cell' : formatSome(justifying) || none,
    },
  ];
}

function riskLines({ measures: { range, normalisedRange, dispersion, split } }: Valuation): FigureLine[] {
  return [
    { ...GLOSSARY.range, text: money(range) },
    { ...GLOSSARY.normalisedRange, text: percent(normalisedRange) },
    { ...GLOSSARY.dispersion, text: percent(dispersion) },
    { ...GLOSSARY.modelPart, text: money(split.model) },
    { ...GLOSSARY.functionalPart, text: money(split.functional) },
    { ...GLOSSARY.procedurePart, text: money(split.procedure) },
  ];
}

function reserveLines({ reserve }: Valuation): FigureLine[] {
  return [
    { ...GLOSSARY.fairValue, text: formatMoney(reserve.fairValue) },
    { ...GLOSSARY.expectedValue, text: formatMoney(reserve.expectedValue) },
    { ...GLOSSARY.prudentValue, text: money(reserve.prudentValue) },
    { ...GLOSSARY.method1, text: formatMoney(reserve.method1) },
    { ...GLOSSARY.method2, text: formatMoney(reserve.method2) },
  ];
}
