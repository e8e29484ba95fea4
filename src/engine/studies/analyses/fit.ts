import { mean, standardDeviation } from '../../math/statistics.ts';
import { models } from '../../models/index.ts';
import {
  type ChartGroup,
  chartGroup,
  column,
  type DayMark,
  type Figure,
  linePlot,
  over,
  present,
  type StudyTable,
  table,
} from '../findings.ts';
import { choiceLabel, errorFormat } from '../labels.ts';
import type { NamedCell, StudyData } from '../study-data.ts';

const ENDER_ERRORS = ['rmse', 'aae', 'ape', 'arpe'];

export const CELL_COLUMN = column('cell', 'Cell');
export const DAYS_COLUMN = column('days', 'Days', 'count');

export function daysFitted(data: StudyData, cell: NamedCell): number {
  return present(data.fitted(cell, () => 1)).length;
}

/** The study's own functionals, and the vol error as a common yardstick. */
function shownFunctionals(data: StudyData): string[] {
  return [...new Set([...data.definition.calibration.functionals, 'ai'])];
}

/** Detlefsen and Härdle, "Calibration risk", tables 2 and 3. */
export function meanErrors(data: StudyData): StudyTable {
  const shown = shownFunctionals(data);
  return table(
    'mean-errors',
    'Mean errors',
    'Each fit measured under every functional, averaged over its days. Price errors are in index points; a vol error of 1% is one vol point.',
    [CELL_COLUMN, DAYS_COLUMN, ...shown.map((id) => column(id, choiceLabel('functional', id), errorFormat(id)))],
    data.cells.map((cell) => ({
      cell: cell.label,
      days: daysFitted(data, cell),
      ...Object.fromEntries(shown.map((id) => [id, over(data.errors(cell, id), mean)])),
    })),
  );
}

/** Ender, tables 4, 6 and 7. */
export function inAndOutOfSample(data: StudyData): StudyTable {
  const errorColumns = (side: string, name: string): StudyTable['columns'] =>
    ENDER_ERRORS.map((id) => column(`${id}${side}`, `${choiceLabel('functional', id)} ${name}`, errorFormat(id)));
  return table(
    'in-and-out-of-sample',
    'Mean errors in and out of sample',
    'Out of sample: the previous study day’s parameters on the day’s quotes. Negative vol: the chance that it is below zero at the longest expiry.',
    [
      CELL_COLUMN,
      column('parameters', 'Parameters', 'count'),
      DAYS_COLUMN,
      ...errorColumns('InSample', 'in'),
      ...errorColumns('OutOfSample', 'out'),
      column('negativeVolProbability', 'Negative vol', 'percent'),
    ],
    data.cells.map((cell) => {
      const model = models.get(cell.model);
      const errors = ENDER_ERRORS.flatMap((id) => [
        [`${id}InSample`, over(data.errors(cell, id), mean)],
        [`${id}OutOfSample`, over(data.outOfSampleErrors(cell, id), mean)],
      ]);
      const probabilities = data.fitted(cell, (fit) => fit.negativeVolProbability);
      return {
        cell: cell.label,
        parameters: model.parameters.length - (model.borrowedParameter ? 1 : 0),
        days: daysFitted(data, cell),
        ...Object.fromEntries(errors),
        negativeVolProbability: over(probabilities, mean),
      };
    }),
  );
}

/** Detlefsen and Härdle, "Calibration risk", tables 9 and 10. */
export function parameterMoments(data: StudyData): StudyTable {
  const names = data.parameters().map(({ name }) => name);
  const statistics = Object.entries({ Mean: mean, Deviation: standardDeviation });
  return table(
    'parameters',
    'Parameter means and deviations',
    'Over the days on which the cell was fitted.',
    [CELL_COLUMN, column('statistic', 'Statistic'), ...names.map((name) => column(name, name, 'ratio'))],
    data.cells.flatMap((cell) =>
      statistics.map(([statistic, measure]) => ({
        cell: cell.label,
        statistic,
        ...Object.fromEntries(names.map((name) => [name, over(data.parameter(cell, name), measure)])),
      })),
    ),
  );
}

export function errorsByDay(data: StudyData, marks: DayMark[]): ChartGroup[] {
  const charts = (errorsOf: (cell: NamedCell, functional: string) => Figure[]): ChartGroup['charts'] =>
    shownFunctionals(data).map((id) => {
      const series = data.series((cell) => errorsOf(cell, id));
      return { title: choiceLabel('functional', id), format: errorFormat(id), ...linePlot(data.dates, series, marks) };
    });
  return [
    chartGroup('fit-by-day', 'Fit', 'Every cell’s error under one functional.', charts(data.errors.bind(data))),
    chartGroup(
      'out-of-sample-by-day',
      'Out-of-sample error',
      'The previous study day’s parameters on the day’s quotes.',
      charts(data.outOfSampleErrors.bind(data)),
    ),
  ];
}
