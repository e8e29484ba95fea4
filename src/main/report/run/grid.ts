import type { Cell } from '../../../engine/calibration/cell.ts';
import { clamp } from '../../../engine/math/interpolation.ts';
import type { MarketAssessment, TradeAssessment } from '../../../engine/risk/assessment.ts';
import { modelLabel } from '../../../engine/risk/labels.ts';
import { type Block, type RowColumn, type Section, type TableCell, tableOf } from '../document/blocks.ts';
import { atMost, byMoney, calibrationLabel, priceCell, type Subject, verdictCell } from './subject.ts';

const MOST_TRADES = 250;
/** What a landscape page holds at a readable size. */
const MOST_CELLS_ACROSS = 24;
const DIGITS = 4;
/** A price this far from the independent one, as a fraction of it, has the deepest shade. */
const FULL_SHADE = 0.1;
const SHADES = {
  below: ['#eef4fb', '#dbe8f6', '#c3d9f0', '#a9c8e9'],
  above: ['#fdf4e6', '#fbe7c8', '#f7d7a3', '#f2c57c'],
};

/** The priced trades of one underlying, which a book may spell in another case. */
function tradesOn({ assessment }: Subject, underlying: string): TradeAssessment[] {
  const name = underlying.toUpperCase();
  return assessment.trades.filter((trade) => trade.valuation && trade.underlying.toUpperCase() === name);
}

/** A trade's place in the columns of prices. */
export function tradeIndices({ assessment }: Subject): Map<TradeAssessment, number> {
  return new Map(assessment.trades.map((trade, at) => [trade, at]));
}

export function gridSections(subject: Subject): Section[] {
  const blocks = subject.assessment.markets.flatMap((market) => gridTables(subject, market));
  return blocks.length > 0 ? [{ title: 'Price grid', landscape: true, blocks }] : [];
}

function gridTables(subject: Subject, { underlying, admission }: MarketAssessment): Block[] {
  const { cells, prices } = subject.results;
  const all = tradesOn(subject, underlying);
  const isLong = all.length > MOST_TRADES;
  const ordered = isLong ? byMoney(subject, all, (trade) => trade.valuation?.measures.range.value) : all;
  const { shown, rest } = atMost(ordered, MOST_TRADES);
  const indices = tradeIndices(subject);
  const columnOf = (cell: Cell, at: number): RowColumn<TradeAssessment> => ({
    group: modelLabel(cell.model),
    title: `${calibrationLabel(cell)}${admission.cells[at].admitted ? '' : '*'}`,
    format: 'number',
    cell: (trade) => gridCell(trade, prices[at].values[indices.get(trade) ?? -1], admission.cells[at].admitted),
  });
  const leading: RowColumn<TradeAssessment>[] = [
    { title: 'Trade', cell: (trade) => trade.id },
    { title: 'Verdict', cell: verdictCell },
    { title: 'Mark', format: 'number', cell: (trade) => ({ ...priceCell(trade, trade.mark, DIGITS), bold: true }) },
  ];
  const note =
    'The price of one unit. Blue is below the independent price and amber above, deepest from 10% away.' +
    (admission.cells.every((cell) => cell.admitted) ? '' : ' * Left out of the range: see the fit quality.') +
    (isLong ? ` The widest ranges come first.${rest}` : '');
  const parts = pagesAcross(cells.map(columnOf));
  const titleOf = (part: number): string =>
    parts.length > 1 ? `${underlying}, part ${part + 1} of ${parts.length}` : underlying;
  return all.length === 0 ? [] : parts.map((part, at) => tableOf(titleOf(at), shown, [...leading, ...part], note));
}

/** Even parts that keep a model's cells together where they fit. */
function pagesAcross<Column extends { group?: string }>(columns: Column[]): Column[][] {
  const perModel = columns.filter((column) => column.group === columns[0].group).length;
  const unit = perModel <= MOST_CELLS_ACROSS ? perModel : 1;
  const count = Math.ceil(columns.length / unit / Math.floor(MOST_CELLS_ACROSS / unit));
  const size = unit * Math.ceil(columns.length / unit / count);
  return Array.from({ length: count }, (_, part) => columns.slice(part * size, (part + 1) * size));
}

function gridCell(trade: TradeAssessment, price: number | null, admitted: boolean): TableCell {
  const cell = priceCell(trade, price, DIGITS);
  if (price === null || !admitted || !trade.valuation) return { ...cell, tone: 'muted' };
  const { independent, tolerance } = trade.valuation;
  // A price near zero would otherwise be shaded for differences that are worth nothing.
  const distance = (price - independent.value) / Math.max(Math.abs(independent.value), tolerance);
  const shades = distance < 0 ? SHADES.below : SHADES.above;
  const depth = clamp(Math.round((shades.length * Math.abs(distance)) / FULL_SHADE), 0, shades.length);
  return { ...cell, fill: shades[depth - 1] };
}
