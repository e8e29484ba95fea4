import type { Surface } from '../../engine/market/surface.ts';
import type { ContentsPreview, PreviewDay } from '../../main/workflows/market/preview-market.ts';
import type { ChartAxis, LineChart, LineSeries } from '../../presentation/charts/chart.ts';
import { evenlySpaced } from '../../presentation/charts/chart.ts';

const MOST_SMILES = 4;
const PERCENT_AXIS: ChartAxis = { label: '', format: 'percent' };

export function previewPlot(
  day: PreviewDay | undefined,
  plot: ContentsPreview['plot'],
): (LineChart & { title: string }) | null {
  if (day) return { title: `Implied vols of ${day.date}`, ...smilesOf(day.surface) };
  if (!plot) return null;
  if ('levels' in plot) {
    const closes: LineSeries = { name: 'Close', points: plot.levels.map(({ date, level }) => [date, level]) };
    return { title: 'Closing levels', kind: 'lines', x: 'date', y: { label: '' }, series: [closes] };
  }
  const curve: LineSeries = { name: 'Zero rate', points: plot.years.map((years, at) => [years, plot.rates[at]]) };
  const title = 'Continuous zero rates of the latest curve';
  return { title, kind: 'lines', x: { label: 'Years' }, y: PERCENT_AXIS, series: [curve] };
}

/** A few expiries from first to last, within the strikes where a wrong reading would show. */
function smilesOf({ slices, spot }: Surface): LineChart {
  const series = evenlySpaced(slices, MOST_SMILES).map(({ expiry, quotes }): LineSeries => {
    const near = quotes.filter(({ strike }) => strike > spot / 2 && strike < 2 * spot);
    return {
      name: expiry,
      points: (near.length > 0 ? near : quotes).map(({ strike, impliedVol }) => [strike, impliedVol]),
    };
  });
  return { kind: 'lines', x: { label: 'Strike' }, y: PERCENT_AXIS, series };
}
