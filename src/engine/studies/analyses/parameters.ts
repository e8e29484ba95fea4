import { lengthOf } from '../../calibration/search-space.ts';
import { mean } from '../../math/statistics.ts';
import { models } from '../../models/index.ts';
import { absolute, across, largest, over, smallest } from '../figures.ts';
import {
  type ChartGroup,
  cellEntry,
  type DayMark,
  entry,
  type Figure,
  type StudyChart,
  type StudyFinding,
  table,
} from '../findings.ts';
import { chartGroup, HISTOGRAM_NOTE, histogramPlot, lineChart } from '../plots.ts';
import type { CellGroup, NamedCell, StudyData } from '../study-data.ts';

export function parametersByDay(data: StudyData, marks: DayMark[]): ChartGroup {
  const charts = data.parameters().map(({ name }) => {
    const series = data.series((cell) => data.parameter(cell, name));
    return lineChart(name, 'number', data.dates, series, marks);
  });
  return chartGroup('parameters-by-day', 'Parameters', 'Each cell’s fitted value.', charts);
}

/** Each day's mean move of the cell's parameters, each as a share of the range in which equity fits usually lie. */
export function parameterMoves(data: StudyData, cell: NamedCell): Figure[] {
  const moves = models.get(cell.model).parameters.map((parameter) => {
    const lengthFromTypical = (value: number): number => lengthOf(parameter, [parameter.typical[0], value]);
    const positions = data.fitted(cell, ({ parameters }) => lengthFromTypical(parameters[parameter.name]));
    const usualRange = lengthOf(parameter, parameter.typical);
    return absolute(data.changes(positions)).map((move) => (move === null ? null : move / usualRange));
  });
  return across(moves, mean);
}

/** Guillaume and Schoutens, table 1 and appendix A. */
export function parameterChanges(data: StudyData): StudyFinding[] {
  const names = data.parameters().map(({ name }) => name);
  const changesOf = (cell: NamedCell, name: string): Figure[] => absolute(data.changes(data.parameter(cell, name)));
  const compared = data.groupsAlong('procedure');
  const groups = compared.length > 0 ? compared : [{ label: 'all cells', cells: data.cells }];
  const histograms = groups.flatMap(({ label, cells }) =>
    names.map((name): StudyChart => {
      const series = data.series((cell) => changesOf(cell, name), cells);
      return { title: `${name}, ${label}`, format: 'number', ...histogramPlot(series) };
    }),
  );
  return [
    table(
      'parameter-changes',
      'Mean day-to-day change of the parameters',
      'The absolute change from one study day to the next.',
      data.cells.map((cell) => [
        cellEntry(cell.label),
        ...names.map((name) => entry(name, name, over(changesOf(cell, name), mean), 'number')),
      ]),
    ),
    chartGroup('parameter-change-histograms', 'Day-to-day changes of a parameter', HISTOGRAM_NOTE, histograms),
  ];
}

/** Guillaume and Schoutens, figures 8 and 9. */
export function parameterSpreads(data: StudyData): StudyFinding[] {
  const names = data.parameters().map(({ name }) => name);
  const groups = data.groupsAlong('functional');
  const spreadOf = ({ cells }: CellGroup, name: string): Figure[] =>
    across(
      cells.map((cell) => data.parameter(cell, name)),
      (values) => largest(values) - smallest(values),
    );
  const note = 'The highest less the lowest value that the functionals give a parameter on one day.';
  const charts = names.map((name) => {
    const series = groups.map((group) => ({ name: group.label, values: spreadOf(group, name) }));
    return lineChart(name, 'number', data.dates, series);
  });
  return [
    table(
      'parameter-spreads',
      'Mean spread of the parameters across functionals',
      note,
      groups.map((group) => [
        entry('cells', 'Cells', group.label),
        ...names.map((name) => entry(name, name, over(spreadOf(group, name), mean), 'number')),
      ]),
    ),
    chartGroup('parameter-spreads-by-day', 'Spread across functionals', note, charts),
  ];
}
