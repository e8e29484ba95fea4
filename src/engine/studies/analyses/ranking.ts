import { strategies } from '../../hedging/strategies.ts';
import { mean } from '../../math/statistics.ts';
import type { BackTestedTrade } from '../back-test.ts';
import { across, figure, mostlyPresent, over, present, smallest } from '../figures.ts';
import { cellEntry, daysEntry, entry, type Figure, type StudyTable, table } from '../findings.ts';
import type { NamedCell, StudyData } from '../study-data.ts';
import { daysFitted } from './fit.ts';
import { hedgingErrors, rootMeanSquare } from './hedging.ts';
import { parameterMoves } from './parameters.ts';

/** Scores this close are one and the same to a calibration. */
const TIE = 1e-6;

/** Lower is better. */
interface Criterion {
  key: string;
  label: string;
  format: 'ratio' | 'percent';
  /** In the order of the ranked cells. */
  scores: Figure[];
}

const NOTE =
  'Lower is better throughout, and cells are compared on the days that all of them have. Fit and out of sample: the ' +
  'geometric mean of the mean errors under the study’s functionals, over the best cell’s. Stability: the mean move of ' +
  'a parameter between study days, over its usual range.';
const HEDGING_NOTE =
  ' Hedging: the root mean square error per notional of the ended trades, under the cell’s best hedge.';

export function ranking(data: StudyData, trades: readonly BackTestedTrade[]): StudyTable {
  const ranked = mostlyPresent(data.cells, (cell) => data.fitted(cell, () => 1));
  const criteria = criteriaOf(data, ranked, trades).filter(({ scores }) => scores.every((score) => score !== null));
  const places = criteria.map(({ scores }) => placesOf(present(scores)));
  const meanPlaces = ranked.map((_, index) => mean(places.map((byCell) => byCell[index])));
  const ranks = placesOf(meanPlaces);
  const order = [...ranked.keys()].sort((a, b) => ranks[a] - ranks[b]).map((index) => ranked[index]);
  const rows = [...order, ...data.cells.filter((cell) => !ranked.includes(cell))].map((cell) => {
    const index = ranked.indexOf(cell);
    const isRanked = index >= 0;
    return [
      entry('rank', 'Rank', isRanked && criteria.length > 0 ? ranks[index] : null, 'count'),
      cellEntry(!isRanked && cell.hasRun ? `${cell.label} (too few days)` : cell.label),
      daysEntry(daysFitted(data, cell)),
      ...criteria.flatMap(({ key, label, format, scores }, at) => [
        entry(key, label, scores[index], format),
        entry(`${key}Place`, 'Place', places[at][index], 'count'),
      ]),
      entry('meanPlace', 'Mean place', isRanked ? figure(meanPlaces[index]) : undefined, 'ratio'),
    ];
  });
  const note = NOTE + (criteria.some(({ key }) => key === 'hedging') ? HEDGING_NOTE : '');
  return table('ranking', 'Ranking of the cells', note, rows);
}

function criteriaOf(data: StudyData, cells: NamedCell[], trades: readonly BackTestedTrade[]): Criterion[] {
  const compare = (valuesOf: (cell: NamedCell) => Figure[], statistic: (values: number[]) => number): Figure[] => {
    const series = cells.map(valuesOf);
    const shared = across(series, () => 1);
    return series.map((values) =>
      over(
        values.filter((_, place) => shared[place] !== null),
        statistic,
      ),
    );
  };
  // No cell is judged only by the functional that it minimised.
  const errorScores = (errorsOf: (cell: NamedCell, functional: string) => Figure[]): Figure[] => {
    const means = data.definition.calibration.functionals.map((id) => compare((cell) => errorsOf(cell, id), mean));
    const logs = across(means, (errors) => mean(errors.map((error) => Math.log(error + Number.EPSILON))));
    const best = over(logs, smallest) ?? 0;
    return logs.map((log) => (log === null ? null : Math.exp(log - best)));
  };
  const ended = trades.filter(({ status }) => status !== 'open');
  const hedging = strategies.all.map((_, at) => compare((cell) => hedgingErrors(ended, cell, at), rootMeanSquare));
  const stability = compare((cell) => parameterMoves(data, cell), mean);
  return [
    { key: 'fit', label: 'Fit', format: 'ratio', scores: errorScores(data.errors.bind(data)) },
    {
      key: 'outOfSample',
      label: 'Out of sample',
      format: 'ratio',
      scores: errorScores(data.outOfSampleErrors.bind(data)),
    },
    { key: 'stability', label: 'Stability', format: 'percent', scores: stability },
    { key: 'hedging', label: 'Hedging', format: 'percent', scores: across(hedging, smallest) },
  ];
}

/** From 1; equal scores share a place. */
function placesOf(scores: readonly number[]): number[] {
  return scores.map((score) => 1 + scores.filter((other) => other < score * (1 - TIE)).length);
}
