// What a chart shows, as plain data. The screens and the PDF draw it, and a workbook lists its figures.
import type { IsoDate } from '../../engine/market/dates.ts';

export interface ChartAxis {
  label: string;
  format?: 'number' | 'percent';
  /** The axis reaches zero, however far that is from the values. */
  fromZero?: boolean;
  /** Its ticks are whole numbers. */
  isCount?: boolean;
}

export interface LineSeries {
  name: string;
  /** A null leaves a gap. */
  points: [number | IsoDate, number | null][];
  /** By point. With these the series is a band, from them up to its points. */
  lower?: (number | null)[];
  /** By default a line, and neighbouring lines differ in their dashes. */
  style?: 'dots' | 'area' | 'bars';
  /** By default the series take the palette's colours in turn. */
  color?: 'text' | 'muted';
}

export interface LineChart {
  kind: 'lines';
  x: ChartAxis | 'date';
  y: ChartAxis;
  series: LineSeries[];
  /** Thin vertical lines. The label of a date shows on screen, under the pointer. */
  marks?: { at: number | IsoDate; label: string }[];
}

export interface BarChart {
  kind: 'bars';
  categories: string[];
  value: ChartAxis;
  series: { name: string; values: (number | null)[] }[];
  horizontal?: boolean;
  stacked?: boolean;
}

export interface BoxSummary {
  /** Lower whisker, quartiles, upper whisker. */
  levels: number[];
  outliers: number[];
}

export interface BoxChart {
  kind: 'boxes';
  value: ChartAxis;
  names: string[];
  boxes: BoxSummary[];
  /** One value to set against each box. The legend then calls the boxes `boxName`. */
  markers?: { name: string; boxName: string; values: (number | null)[] };
}

export interface HistogramBins {
  /** One more than the bins. */
  edges: number[];
  /** For each series. */
  counts: number[][];
}

export interface Histogram extends HistogramBins {
  kind: 'histogram';
  x: ChartAxis;
  names: string[];
}

export type ChartContent = LineChart | BarChart | BoxChart | Histogram;

export function legendNames(chart: ChartContent): string[] {
  if (chart.kind === 'boxes') return chart.markers ? [chart.markers.boxName, chart.markers.name] : [];
  const names = chart.kind === 'histogram' ? chart.names : chart.series.map(({ name }) => name);
  return names.length > 1 ? [...new Set(names)] : [];
}

/** At most `most` of the items, evenly spaced from the first to the last. */
export function evenlySpaced<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(most, items.length);
  return Array.from(
    { length: count },
    (_, at) => items[Math.round((at * (items.length - 1)) / Math.max(count - 1, 1))],
  );
}
