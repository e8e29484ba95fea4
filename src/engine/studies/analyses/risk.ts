import type { CellChoice } from '../../calibration/cell.ts';
import { mean } from '../../math/statistics.ts';
import { deviationOverMean, normalisedRange } from '../../risk/measures/measures.ts';
import { across, mostlyPresent, over } from '../figures.ts';
import {
  type ChartGroup,
  type DayMark,
  entry,
  type Figure,
  productEntry,
  type StudyFinding,
  type StudyTable,
  table,
} from '../findings.ts';
import { barPlot, chartGroup, lineChart } from '../plots.ts';
import type { CellGroup, NamedCell, StudyData } from '../study-data.ts';

const DEVIATION =
  'The standard deviation of the cells’ prices over their mean (Guillaume and Schoutens, equation 4.1).';
export const NORMALISED =
  'Each price is divided by the same cell’s vanilla; the risk is the range of these over their mean (Ender, equation 21).';

/** A risk is only comparable between days if the same cells go into it, so a day on which one failed has none. */
function comparable(data: StudyData, cells: readonly NamedCell[], product: number): NamedCell[] {
  const priced = mostlyPresent(cells, (cell) => data.prices(cell, product));
  return priced.length > 1 ? priced : [];
}

export function deviationByDay(data: StudyData, cells: readonly NamedCell[], product: number): Figure[] {
  const prices = comparable(data, cells, product).map((cell) => data.prices(cell, product));
  return across(prices, deviationOverMean);
}

export function normalisedByDay(data: StudyData, product: number): Figure[] {
  const cells = comparable(data, data.cells, product);
  const series = (['value', 'vanilla'] as const).flatMap((part) =>
    cells.map((cell) => data.prices(cell, product, part)),
  );
  return across(series, (values) => normalisedRange(values.slice(0, cells.length), values.slice(cells.length)));
}

export function riskByDay(data: StudyData, marks: DayMark[]): ChartGroup {
  const charts = data.definition.products.map(({ id }, product) => {
    const series = [
      { name: 'Deviation over mean', values: deviationByDay(data, data.cells, product) },
      { name: 'Normalised range', values: normalisedByDay(data, product) },
    ];
    return lineChart(id, 'percent', data.pricedDates, series, marks);
  });
  const note = `Across all cells. Deviation over mean: ${DEVIATION} Normalised range: ${NORMALISED}`;
  return chartGroup('risk-by-day', 'Risk', note, charts);
}

/** Guillaume and Schoutens, table 5 and figure 24. */
export function deviationRisk(data: StudyData): StudyFinding[] {
  const { products } = data.definition;
  const meanRisk = (cells: NamedCell[], product: number): Figure => over(deviationByDay(data, cells, product), mean);
  const riskTable = (id: string, title: string, groups: CellGroup[]): StudyTable =>
    table(
      id,
      title,
      `${DEVIATION} Averaged over the priced days.`,
      (groups.length > 0 ? products : []).map((product, index) => [
        productEntry(product.id),
        ...groups.map(({ label, cells }) => entry(label, label, meanRisk(cells, index), 'percent')),
      ]),
    );
  const all = [{ label: 'All cells', cells: data.cells }];
  const sources: [string, CellGroup[]][] = [
    ['Procedure', data.groupsAlong('procedure')],
    ['Functional', data.groupsAlong('functional')],
    ['Both', all],
  ];
  const bars = sources.map(([name, groups]) => ({
    name,
    values: products.map((_, index) =>
      over(
        groups.map(({ cells }) => meanRisk(cells, index)),
        mean,
      ),
    ),
  }));
  const plot = barPlot(
    products.map(({ id }) => id),
    bars,
  );
  return [
    chartGroup('risk-sources', 'Mean risk by its source', DEVIATION, [
      { title: 'All products', format: 'percent', ...plot },
    ]),
    ...(['procedure', 'functional'] satisfies CellChoice[]).map((dimension) =>
      riskTable(`risk-by-${dimension}`, `Risk from the choice of ${dimension}`, data.groupsAlong(dimension)),
    ),
    riskTable('risk-by-both', 'Risk from procedure and functional together', all),
  ];
}
