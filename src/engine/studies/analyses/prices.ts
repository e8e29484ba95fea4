import { notionalOf } from '../../products/trade.ts';
import {
  type ChartGroup,
  chartGroup,
  column,
  type DayMark,
  type Figure,
  largest,
  linePlot,
  over,
  pairedCorrelation,
  quotients,
  type StudyChart,
  type StudyTable,
  table,
} from '../findings.ts';
import { choiceLabel } from '../labels.ts';
import type { NamedCell, StudyData } from '../study-data.ts';
import { CELL_COLUMN } from './fit.ts';

export const PRODUCT_COLUMN = column('product', 'Product');

export function pricesPerNotional(data: StudyData, cell: NamedCell, product: number): Figure[] {
  const notionals = data.pricedDays.map(({ spot }) => notionalOf(data.definition.products[product], spot));
  return quotients(data.prices(cell, product), notionals);
}

export function pricesByDay(data: StudyData, marks: DayMark[]): ChartGroup {
  const charts = data.definition.products.map(({ id }, product): StudyChart => {
    const series = data.series((cell) => pricesPerNotional(data, cell, product));
    return { title: id, format: 'percent', ...linePlot(data.pricedDates, series, marks) };
  });
  const note = 'Struck anew each day. An option’s notional is that day’s spot.';
  return chartGroup('prices-by-day', 'Exotic prices per notional', note, charts);
}

/** Detlefsen, tables 5.2 and 5.3. */
export function priceCorrelations(data: StudyData): StudyTable {
  const spots = data.pricedDays.map(({ spot }) => spot);
  const vols = data.pricedDays.map(({ atmVol }) => atmVol);
  const rows = data.definition.products.flatMap(({ id }, product) =>
    data.cells.map((cell) => ({
      product: id,
      cell: cell.label,
      withSpot: pairedCorrelation(data.prices(cell, product), spots),
      withVol: pairedCorrelation(pricesPerNotional(data, cell, product), vols),
    })),
  );
  return {
    ...table(
      'price-correlations',
      'Correlation of exotic prices with spot and vol',
      'Over the priced days: the price with the spot, and the price per notional with the six-month at-the-money vol.',
      [PRODUCT_COLUMN, CELL_COLUMN, column('withSpot', 'With spot', 'ratio'), column('withVol', 'With vol', 'ratio')],
      rows.filter(({ withSpot, withVol }) => withSpot !== null || withVol !== null),
    ),
    isDetail: rows.length > 30,
  };
}

/** Detlefsen and Härdle, "Calibration risk", table 4. */
export function largestStandardErrors(data: StudyData): StudyTable {
  const { products, calibration } = data.definition;
  const relativeErrors = (model: string, product: number): Figure[] =>
    data.cells
      .filter((cell) => cell.model === model)
      .flatMap((cell) => quotients(data.prices(cell, product, 'standardError'), data.prices(cell, product)));
  return table(
    'standard-errors',
    'Largest standard errors',
    'Of the simulation, over the price; the largest of all days and functionals.',
    [PRODUCT_COLUMN, ...calibration.models.map((model) => column(model, choiceLabel('model', model), 'percent'))],
    products.map(({ id }, product) => ({
      product: id,
      ...Object.fromEntries(calibration.models.map((model) => [model, over(relativeErrors(model, product), largest)])),
    })),
  );
}
