import type { StudyChart } from '../../engine/studies/findings.ts';
import type { BoxSummary, ChartAxis, ChartContent, HistogramBins, LineSeries } from './chart.ts';

/** A study's chart with its samples reduced to boxes or bins, which is all that a screen needs to be sent. */
export type SummarisedChart = Pick<StudyChart, 'title' | 'format'> &
  (
    | Extract<StudyChart, { kind: 'lines' | 'bars' }>
    | { kind: 'boxes'; names: string[]; boxes: BoxSummary[] }
    | ({ kind: 'histogram'; names: string[] } & HistogramBins)
  );

export function studyChart(chart: SummarisedChart): ChartContent {
  const axis: ChartAxis = { label: '', format: chart.format === 'percent' ? 'percent' : 'number' };
  switch (chart.kind) {
    case 'lines': {
      const series = chart.series.map(
        ({ name, values }): LineSeries => ({ name, points: chart.dates.map((date, at) => [date, values[at]]) }),
      );
      const marks = chart.marks.map(({ date, label }) => ({ at: date, label }));
      return { kind: 'lines', x: 'date', y: axis, series, marks };
    }
    case 'bars':
      return { ...chart, value: axis, horizontal: true };
    case 'boxes':
      return { ...chart, value: axis };
    case 'histogram':
      return { ...chart, x: axis };
  }
}
