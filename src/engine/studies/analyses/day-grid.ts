import { mean } from '../../math/statistics.ts';
import { column, hasContent, over, type StudyTable, table } from '../findings.ts';
import type { StudyData } from '../study-data.ts';
import { meanErrors } from './fit.ts';
import { failures } from './limits.ts';
import { PRODUCT_COLUMN, pricesPerNotional } from './prices.ts';
import { deviationByDay } from './risk.ts';

/** The cells x products grid and the fits of a study's data that holds one day. */
export function dayGrid(data: StudyData): StudyTable[] {
  const { cells, definition } = data;
  const prices = table(
    'day-prices',
    'Prices per notional',
    'Every product in every cell. Risk is the deviation of the cells’ prices over their mean.',
    [PRODUCT_COLUMN, column('risk', 'Risk', 'percent'), ...cells.map(({ label }) => column(label, label, 'percent'))],
    (data.pricedDays.length > 0 ? definition.products : []).map(({ id }, product) => ({
      product: id,
      risk: over(deviationByDay(data, cells, product), mean),
      ...Object.fromEntries(cells.map((cell) => [cell.label, pricesPerNotional(data, cell, product)[0]])),
    })),
  );
  const names = data.parameters().map(({ name }) => name);
  const errors = meanErrors(data);
  const fits = table(
    'day-fits',
    'Fits',
    'Each cell’s errors and parameters.',
    [...errors.columns.filter(({ key }) => key !== 'days'), ...names.map((name) => column(name, name, 'ratio'))],
    cells.map((cell) => ({
      ...errors.rows[cell.index],
      ...Object.fromEntries(names.map((name) => [name, data.parameter(cell, name)[0]])),
    })),
  );
  return [prices, fits, failures(data)].filter(hasContent);
}
