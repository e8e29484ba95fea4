import { mean } from '../../math/statistics.ts';
import { over } from '../figures.ts';
import { entry, hasContent, productEntry, type StudyTable, table } from '../findings.ts';
import type { StudyData } from '../study-data.ts';
import { meanErrorRow } from './fit.ts';
import { failures } from './limits.ts';
import { pricesPerNotional } from './prices.ts';
import { deviationByDay } from './risk.ts';

/** The cells x products grid and the fits of a study's data that holds one day. */
export function dayGrid(data: StudyData): StudyTable[] {
  const { cells, definition } = data;
  const prices = table(
    'day-prices',
    'Prices per notional',
    'Every product in every cell. Risk is the deviation of the cells’ prices over their mean.',
    (data.pricedDays.length > 0 ? definition.products : []).map(({ id }, product) => [
      productEntry(id),
      entry('risk', 'Risk', over(deviationByDay(data, cells, product), mean), 'percent'),
      ...cells.map((cell) => entry(cell.label, cell.label, pricesPerNotional(data, cell, product)[0], 'percent')),
    ]),
  );
  const fits = table(
    'day-fits',
    'Fits',
    'Each cell’s errors and parameters.',
    cells.map((cell) => [
      ...meanErrorRow(data, cell),
      ...data.parameters().map(({ name }) => entry(name, name, data.parameter(cell, name)[0], 'ratio')),
    ]),
  );
  fits.columns = fits.columns.filter(({ key }) => key !== 'days');
  return [prices, fits, failures(data)].filter(hasContent);
}
