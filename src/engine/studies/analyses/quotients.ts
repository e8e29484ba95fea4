import { median } from '../../math/statistics.ts';
import {
  boxPlot,
  chartGroup,
  column,
  type Figure,
  type Finding,
  over,
  quotients,
  type Series,
  type StudyChart,
  table,
} from '../findings.ts';
import { choiceLabel, choicesOf, type Dimension } from '../labels.ts';
import { type CellGroup, NOT_RUN, type StudyData } from '../study-data.ts';
import { PRODUCT_COLUMN } from './prices.ts';

/** Two places among a dimension's choices. */
type Pair = [numerator: number, denominator: number];

/** One row of the table, and one chart. */
interface Panel {
  product: string;
  cells?: string;
  series: Series[];
}

/** Detlefsen and Härdle, "Calibration risk", tables 5 to 7: every pair of functionals. */
export function functionalQuotients(data: StudyData): Finding[] {
  const { functionals } = data.definition.calibration;
  if (functionals.length === 2) return overTheFirst(data, 'functional');
  const places = [...functionals.keys()];
  const pairs = places.flatMap((first) => places.slice(first + 1).map((second): Pair => [first, second]));
  return quotientFindings(data, 'functional', pairs, 'price quotients between functionals');
}

/** Their table 8. */
export function modelQuotients(data: StudyData): Finding[] {
  return overTheFirst(data, 'model');
}

/** Guillaume and Schoutens, appendix B. */
export function procedureQuotients(data: StudyData): Finding[] {
  return overTheFirst(data, 'procedure');
}

function overTheFirst(data: StudyData, dimension: Dimension): Finding[] {
  const [first, ...others] = choicesOf(data.definition.calibration, dimension);
  const pairs = others.map((_, index): Pair => [index + 1, 0]);
  const subject = others.length === 1 ? choiceLabel(dimension, others[0]) : `each ${dimension}`;
  return quotientFindings(data, dimension, pairs, `price quotients, ${subject} over ${choiceLabel(dimension, first)}`);
}

function quotientFindings(data: StudyData, dimension: Dimension, pairs: Pair[], subject: string): Finding[] {
  const panels = data.definition.products.flatMap((_, product) => panelsOf(data, dimension, pairs, product));
  if (panels.length === 0) return [];
  const columns = [
    PRODUCT_COLUMN,
    ...(pairs.length > 1 ? [column('cells', 'Cells')] : []),
    ...panels[0].series.map(({ name }) => column(name, name, 'ratio')),
  ];
  const rows = panels.map(({ series, ...heading }) => ({
    ...heading,
    ...Object.fromEntries(series.map(({ name, values }) => [name, over(values, median)])),
  }));
  const charts = panels.map(
    ({ series, ...heading }): StudyChart => ({
      title: Object.values(heading).join(', '),
      format: 'ratio',
      ...boxPlot(series),
    }),
  );
  const note = 'One price over the other, day by day; 1 means that they agree.';
  return [
    table(`${dimension}-quotients`, `Median ${subject}`, note, columns, rows),
    chartGroup(`${dimension}-quotient-boxes`, `Box plots of ${subject}`, `${note} A box holds half the days.`, charts),
  ];
}

function panelsOf(data: StudyData, dimension: Dimension, pairs: Pair[], product: number): Panel[] {
  const { id } = data.definition.products[product];
  const choices = choicesOf(data.definition.calibration, dimension);
  const groups = data.groupsAlong(dimension);
  const quotientsIn = ({ cells }: CellGroup, [numerator, denominator]: Pair): Figure[] =>
    quotients(data.prices(cells[numerator], product), data.prices(cells[denominator], product));
  const nameOf = (pair: Pair): string => {
    const hasRun = groups.some(({ cells }) => pair.every((place) => cells[place].hasRun));
    const named = dimension === 'procedure' ? pair.slice(0, 1) : pair;
    return named.map((place) => choiceLabel(dimension, choices[place])).join('/') + (hasRun ? '' : NOT_RUN);
  };
  // With one quotient there is room to set the groups side by side.
  if (pairs.length === 1) {
    return [
      { product: id, series: groups.map((group) => ({ name: group.label, values: quotientsIn(group, pairs[0]) })) },
    ];
  }
  return groups.map((group) => ({
    product: id,
    cells: group.label,
    series: pairs.map((pair) => ({ name: nameOf(pair), values: quotientsIn(group, pair) })),
  }));
}
