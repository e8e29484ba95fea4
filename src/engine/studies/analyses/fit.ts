import { mean, standardDeviation } from '../../math/statistics.ts';
import { models } from '../../models/index.ts';
import { over, present } from '../figures.ts';
import {
  type ChartGroup,
  cellEntry,
  type DayMark,
  daysEntry,
  entry,
  type Figure,
  type StudyTable,
  type TableColumn,
  type TableEntry,
  table,
} from '../findings.ts';
import { choiceLabel, errorFormat } from '../labels.ts';
import { chartGroup, lineChart } from '../plots.ts';
import type { NamedCell, StudyData } from '../study-data.ts';

const ENDER_ERRORS = ['rmse', 'aae', 'ape', 'arpe'];

export function daysFitted(data: StudyData, cell: NamedCell): number {
  return present(data.fitted(cell, () => 1)).length;
}

/** The study's own functionals, and the vol error as a common yardstick. */
function shownFunctionals(data: StudyData): string[] {
  return [...new Set([...data.definition.calibration.functionals, 'ai'])];
}

export function meanErrorRow(data: StudyData, cell: NamedCell): TableEntry[] {
  const errors = shownFunctionals(data).map((id) =>
    entry(id, choiceLabel('functional', id), over(data.errors(cell, id), mean), errorFormat(id)),
  );
  return [cellEntry(cell.label), daysEntry(daysFitted(data, cell)), ...errors];
}

/** Detlefsen and Härdle, "Calibration risk", tables 2 and 3. */
export function meanErrors(data: StudyData): StudyTable {
  return table(
    'mean-errors',
    'Mean errors',
    'Each fit measured under every functional, averaged over its days. Price errors are in index points; a vol error of 1% is one vol point.',
    data.cells.map((cell) => meanErrorRow(data, cell)),
  );
}

/** Ender, tables 4, 6 and 7. */
export function inAndOutOfSample(data: StudyData): StudyTable {
  const errorEntries = (cell: NamedCell, id: string): TableEntry[] => {
    const [label, format] = [choiceLabel('functional', id), errorFormat(id)];
    return [
      entry(`${id}InSample`, `${label} in`, over(data.errors(cell, id), mean), format),
      entry(`${id}OutOfSample`, `${label} out`, over(data.outOfSampleErrors(cell, id), mean), format),
    ];
  };
  const errors = table(
    'in-and-out-of-sample',
    'Mean errors in and out of sample',
    'Out of sample: the previous study day’s parameters on the day’s quotes. Negative vol: the chance that it is below zero at the longest expiry.',
    data.cells.map((cell) => {
      const model = models.get(cell.model);
      const probabilities = data.fitted(cell, (fit) => fit.negativeVolProbability);
      return [
        cellEntry(cell.label),
        entry('parameters', 'Parameters', model.parameters.length - (model.borrowedParameter ? 1 : 0), 'count'),
        daysEntry(daysFitted(data, cell)),
        ...ENDER_ERRORS.flatMap((id) => errorEntries(cell, id)),
        entry('negativeVolProbability', 'Negative vol', over(probabilities, mean), 'percent'),
      ];
    }),
  );
  // The errors in sample are shown together, before the rest.
  const isLater = ({ key }: TableColumn): number => Number(/OutOfSample|negativeVol/.test(key));
  return { ...errors, columns: errors.columns.toSorted((a, b) => isLater(a) - isLater(b)) };
}

/** Detlefsen and Härdle, "Calibration risk", tables 9 and 10. */
export function parameterMoments(data: StudyData): StudyTable {
  const statistics = Object.entries({ Mean: mean, Deviation: standardDeviation });
  return table(
    'parameters',
    'Parameter means and deviations',
    'Over the days on which the cell was fitted.',
    data.cells.flatMap((cell) =>
      statistics.map(([statistic, measure]) => [
        cellEntry(cell.label),
        entry('statistic', 'Statistic', statistic),
        ...data.parameters().map(({ name }) => entry(name, name, over(data.parameter(cell, name), measure), 'ratio')),
      ]),
    ),
  );
}

export function errorsByDay(data: StudyData, marks: DayMark[]): ChartGroup[] {
  const charts = (errorsOf: (cell: NamedCell, functional: string) => Figure[]): ChartGroup['charts'] =>
    shownFunctionals(data).map((id) => {
      const series = data.series((cell) => errorsOf(cell, id));
      return lineChart(choiceLabel('functional', id), errorFormat(id), data.dates, series, marks);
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
