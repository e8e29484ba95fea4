import { notionalOf } from '../../products/trade.ts';
import { largest, over, pairedCorrelation, quotients } from '../figures.ts';
import {
  type ChartGroup,
  cellEntry,
  type DayMark,
  entry,
  type Figure,
  productEntry,
  type StudyTable,
  table,
} from '../findings.ts';
import { choiceLabel } from '../labels.ts';
import { chartGroup, lineChart } from '../plots.ts';
import type { NamedCell, StudyData } from '../study-data.ts';

export function pricesPerNotional(data: StudyData, cell: NamedCell, product: number): Figure[] {
  const notionals = data.pricedDays.map(({ spot }) => notionalOf(data.definition.products[product], spot));
  return quotients(data.prices(cell, product), notionals);
}

export function pricesByDay(data: StudyData, marks: DayMark[]): ChartGroup {
  const charts = data.definition.products.map(({ id }, product) => {
    const series = data.series((cell) => pricesPerNotional(data, cell, product));
    return lineChart(id, 'percent', data.pricedDates, series, marks);
  });
  const note = 'Struck anew each day. An option’s notional is that day’s spot.';
  return chartGroup('prices-by-day', 'Exotic prices per notional', note, charts);
}

/** Detlefsen, tables 5.2 and 5.3. */
export function priceCorrelations(data: StudyData): StudyTable {
  const spots = data.pricedDays.map(({ spot }) => spot);
  const vols = data.pricedDays.map(({ atmVol }) => atmVol);
  const rows = data.definition.products.flatMap(({ id }, product) =>
    data.cells.flatMap((cell) => {
      const correlations = [
        entry('withSpot', 'With spot', pairedCorrelation(data.prices(cell, product), spots), 'ratio'),
        entry('withVol', 'With vol', pairedCorrelation(pricesPerNotional(data, cell, product), vols), 'ratio'),
      ];
      const isKnown = correlations.some(({ value }) => value !== null);
      return isKnown ? [[productEntry(id), cellEntry(cell.label), ...correlations]] : [];
    }),
  );
  const note =
    'Over the priced days: the price with the spot, and the price per notional with the six-month at-the-money vol.';
  const isDetail = data.definition.products.length * data.cells.length > 30;
  return { ...table('price-correlations', 'Correlation of exotic prices with spot and vol', note, rows), isDetail };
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
    products.map(({ id }, product) => [
      productEntry(id),
      ...calibration.models.map((model) =>
        entry(model, choiceLabel('model', model), over(relativeErrors(model, product), largest), 'percent'),
      ),
    ]),
  );
}
