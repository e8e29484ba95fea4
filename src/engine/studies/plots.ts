import type { IsoDate } from '../market/dates.ts';
import { clamp } from '../math/interpolation.ts';
import { quantile } from '../math/statistics.ts';
import { present } from './figures.ts';
import type { ChartGroup, DayMark, FigureFormat, Plot, Sample, Series, StudyChart } from './findings.ts';

/** Charts with nothing to draw are left out. */
export function chartGroup(id: string, title: string, note: string, charts: StudyChart[]): ChartGroup {
  const drawn = charts.filter(({ series }) => series.length > 0);
  return { kind: 'charts', id, title, note, charts: drawn };
}

function drawable(series: readonly Series[]): Series[] {
  return series.filter(({ values }) => values.some((value) => value !== null));
}

export function lineChart(
  title: string,
  format: FigureFormat,
  dates: IsoDate[],
  series: readonly Series[],
  marks: DayMark[] = [],
): StudyChart {
  return { title, format, kind: 'lines', dates, series: drawable(series), marks };
}

export function barPlot(categories: string[], series: readonly Series[]): Plot {
  return { kind: 'bars', categories, series: drawable(series) };
}

function samplesOf(series: readonly Series[]): Sample[] {
  return drawable(series).map(({ name, values }) => ({ name, values: present(values) }));
}

export function boxPlot(series: readonly Series[]): Plot {
  return { kind: 'boxes', series: samplesOf(series) };
}

const TAIL_SHARE = 0.01;
export const HISTOGRAM_NOTE = 'The bins span the middle 98% of the values; the outer two also hold what lies beyond.';

export function histogramPlot(series: readonly Series[]): Plot {
  const samples = samplesOf(series);
  const pooled = samples.flatMap(({ values }) => values);
  const [low, high] = [TAIL_SHARE, 1 - TAIL_SHARE].map((share) => quantile(pooled, share));
  const clipped = samples.map(({ name, values }) => ({ name, values: values.map((value) => clamp(value, low, high)) }));
  return { kind: 'histogram', series: clipped };
}
