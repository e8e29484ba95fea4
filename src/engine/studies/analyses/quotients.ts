import type { CellChoice } from '../../calibration/cell.ts';
import { median } from '../../math/statistics.ts';
import { over, quotients } from '../figures.ts';
import {
  entry,
  type Figure,
  productEntry,
  type Series,
  type StudyChart,
  type StudyFinding,
  table,
} from '../findings.ts';
import { choiceLabel, choicesOf } from '../labels.ts';
import { boxPlot, chartGroup } from '../plots.ts';
import { type CellGroup, NOT_RUN, type StudyData } from '../study-data.ts';

/** Two places among a dimension's choices. */
type ChoicePair = [numerator: number, denominator: number];

/** One row of the table, and one chart. */
interface QuotientPanel {
  product: string;
  cells?: string;
  series: Series[];
}

/** Detlefsen and Härdle, "Calibration risk", tables 5 to 7: every pair of functionals. */
export function functionalQuotients(data: StudyData): StudyFinding[] {
  const { functionals } = data.definition.calibration;
  if (functionals.length === 2) return overTheFirst(data, 'functional');
  const places = [...functionals.keys()];
  const pairs = places.flatMap((first) => places.slice(first + 1).map((second): ChoicePair => [first, second]));
  return quotientFindings(data, 'functional', pairs, 'price quotients between functionals');
}

/** Their table 8. */
export function modelQuotients(data: StudyData): StudyFinding[] {
  return overTheFirst(data, 'model');
}

/** Guillaume and Schoutens, appendix B. */
export function procedureQuotients(data: StudyData): StudyFinding[] {
  return overTheFirst(data, 'procedure');
}

function overTheFirst(data: StudyData, dimension: CellChoice): StudyFinding[] {
  const [first, ...others] = choicesOf(data.definition.calibration, dimension);
  const pairs = others.map((_, index): ChoicePair => [index + 1, 0]);
  const subject = others.length === 1 ? choiceLabel(dimension, others[0]) : `each ${dimension}`;
  return quotientFindings(data, dimension, pairs, `price quotients, ${subject} over ${choiceLabel(dimension, first)}`);
}

function quotientFindings(
  data: StudyData,
  dimension: CellChoice,
  pairs: ChoicePair[],
  subject: string,
): StudyFinding[] {
  const panels = data.definition.products.flatMap((_, product) => panelsOf(data, dimension, pairs, product));
  if (panels.length === 0) return [];
  const rows = panels.map(({ product, cells, series }) => [
    productEntry(product),
    ...(cells === undefined ? [] : [entry('cells', 'Cells', cells)]),
    ...series.map(({ name, values }) => entry(name, name, over(values, median), 'ratio')),
  ]);
  const charts = panels.map(
    ({ series, ...heading }): StudyChart => ({
      title: Object.values(heading).join(', '),
      format: 'ratio',
      ...boxPlot(series),
    }),
  );
  const note = 'One price over the other, day by day; 1 means that they agree.';
  return [
    table(`${dimension}-quotients`, `Median ${subject}`, note, rows),
    chartGroup(`${dimension}-quotient-boxes`, `Box plots of ${subject}`, `${note} A box holds half the days.`, charts),
  ];
}

function panelsOf(data: StudyData, dimension: CellChoice, pairs: ChoicePair[], product: number): QuotientPanel[] {
  const { id } = data.definition.products[product];
  const choices = choicesOf(data.definition.calibration, dimension);
  const groups = data.groupsAlong(dimension);
  const quotientsIn = ({ cells }: CellGroup, [numerator, denominator]: ChoicePair): Figure[] =>
    quotients(data.prices(cells[numerator], product), data.prices(cells[denominator], product));
  const nameOf = (pair: ChoicePair): string => {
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
