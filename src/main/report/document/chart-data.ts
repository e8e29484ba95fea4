import { clamp } from '../../../engine/math/interpolation.ts';
import { quantile } from '../../../engine/math/statistics.ts';
import type { StudyChart } from '../../../engine/studies/findings.ts';
import type { BoxSummary, ChartAxis, HistogramBins, LineChart } from '../../../presentation/charts/chart.ts';
import type { SummarisedChart } from '../../../presentation/charts/study.ts';
import type { ColumnHeading, TableCell } from '../../../presentation/tables/column.ts';
import type { Chart, Table } from './blocks.ts';

const WHISKER_REACH = 1.5;

/** Boxes are quartiles. Whiskers reach the last value within 1.5 boxes or, with `fullRange`, the last of all. */
export function boxOf(all: readonly number[], fullRange = false): BoxSummary {
  const values = all.filter(Number.isFinite).sort((a, b) => a - b);
  if (values.length === 0) return { levels: [], outliers: [] };
  const [lower, middle, upper] = [0.25, 0.5, 0.75].map((probability) => quantile(values, probability));
  const reach = fullRange ? Number.POSITIVE_INFINITY : WHISKER_REACH * (upper - lower);
  const isInside = (value: number): boolean => value >= lower - reach && value <= upper + reach;
  const inside = values.filter(isInside);
  return {
    levels: [inside[0], lower, middle, upper, inside[inside.length - 1]],
    outliers: values.filter((value) => !isInside(value)),
  };
}

/** Round bins, at most twice the square root of the longest series. */
export function binsOf(series: readonly { values: number[] }[]): HistogramBins {
  const all = series.flatMap(({ values }) => values.filter(Number.isFinite)).sort((a, b) => a - b);
  if (all.length === 0) return { edges: [], counts: series.map(() => []) };
  const wanted = clamp(2 * Math.sqrt(Math.max(...series.map(({ values }) => values.length))), 16, 40);
  const rough = (all[all.length - 1] - all[0] || Math.abs(all[0]) || 1) / wanted;
  const magnitude = 10 ** Math.floor(Math.log10(rough));
  const width = magnitude * ([1, 2, 5].find((step) => step * magnitude >= rough) ?? 10);
  const first = Math.floor(all[0] / width);
  const count = Math.floor(all[all.length - 1] / width) - first + 1;
  const counts = series.map(({ values }) => {
    const tally = new Array<number>(count).fill(0);
    for (const value of values.filter(Number.isFinite)) tally[Math.floor(value / width) - first]++;
    return tally;
  });
  return { edges: Array.from({ length: count + 1 }, (_, at) => (first + at) * width), counts };
}

export function summariseChart(chart: StudyChart): SummarisedChart {
  if (chart.kind === 'lines' || chart.kind === 'bars') return chart;
  const { kind, title, format, series } = chart;
  const names = series.map(({ name }) => name);
  if (kind === 'boxes') return { kind, title, format, names, boxes: series.map(({ values }) => boxOf(values)) };
  return { kind, title, format, names, ...binsOf(series) };
}

/** The figures that a chart draws. */
export function chartTable(chart: Chart): Table {
  return { kind: 'table', title: chart.title, note: chart.note, ...contentOf(chart) };
}

type Content = Pick<Table, 'columns' | 'rows'>;

function columnOn({ format = 'number' }: ChartAxis, title: string): ColumnHeading {
  return { title, format };
}

function contentOf(chart: Chart): Content {
  switch (chart.kind) {
    case 'lines':
      return linesContent(chart);
    case 'bars':
      return {
        columns: [{ title: 'Category' }, ...chart.series.map(({ name }) => columnOn(chart.value, name))],
        rows: chart.categories.map((category, at) => [category, ...chart.series.map(({ values }) => values[at])]),
      };
    case 'boxes': {
      const levels = ['Lower whisker', 'Lower quartile', 'Median', 'Upper quartile', 'Upper whisker'];
      return {
        columns: [{ title: 'Group' }, ...levels.map((title) => columnOn(chart.value, title))],
        rows: chart.names.map((name, at) => [name, ...chart.boxes[at].levels]),
      };
    }
    case 'histogram': {
      const { edges, counts } = chart;
      const tallies = chart.names.map((name): ColumnHeading => ({ title: name, format: 'number', decimals: 0 }));
      return {
        columns: [columnOn(chart.x, 'From'), columnOn(chart.x, 'To'), ...tallies],
        rows: edges.slice(1).map((to, at) => [edges[at], to, ...counts.map((tally) => tally[at])]),
      };
    }
  }
}

function linesContent({ x, y, series }: LineChart): Content {
  const lookups = series.map(({ points }) => new Map(points));
  const places = [...new Set(series.flatMap(({ points }) => points.map(([place]) => place)))];
  return {
    columns: [
      x === 'date' ? { title: 'Date', format: 'date' } : columnOn(x, x.label),
      ...series.map(({ name }) => columnOn(y, name)),
    ],
    rows: places
      .sort((a, b) => (a < b ? -1 : 1))
      .map((place): TableCell[] => [place, ...lookups.map((lookup) => lookup.get(place) ?? null)]),
  };
}
