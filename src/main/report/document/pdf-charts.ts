import { BarChart, BoxplotChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendPlainComponent, MarkLineComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { sum } from '../../../engine/math/statistics.ts';
import type { ChartContent } from '../../../presentation/charts/chart.ts';
import { legendNames } from '../../../presentation/charts/chart.ts';
import { chartOption } from '../../../presentation/charts/chart-option.ts';
import { SERIES_COLORS } from '../../../presentation/palette.ts';
import { pdfText } from './pdf-text.ts';
import { INK, MUTED, RULE, TONE_INKS } from './style.ts';

use([BarChart, BoxplotChart, LineChart, ScatterChart, GridComponent, LegendPlainComponent, MarkLineComponent]);
use(SVGRenderer);

const FONT_SIZE = 7;
const SMALL_TEXT = { fontFamily: 'Roboto', fontSize: FONT_SIZE, color: MUTED };
const LEGEND_LINE = 12;
const AXIS = {
  axisLine: { lineStyle: { color: RULE, width: 0.6 } },
  axisTick: { show: false },
  axisLabel: { ...SMALL_TEXT, margin: 4, hideOverlap: true },
  splitLine: { lineStyle: { color: RULE, width: 0.4 } },
  nameTextStyle: SMALL_TEXT,
  nameGap: 16,
};
const THEME = {
  color: [...SERIES_COLORS],
  valueAxis: AXIS,
  categoryAxis: AXIS,
  timeAxis: AXIS,
  line: { symbol: 'none', lineStyle: { width: 0.9 } },
  scatter: { symbolSize: 3 },
  bar: { barMaxWidth: 14 },
  boxplot: { boxWidth: [3, 8], itemStyle: { color: '#d7e5f4', borderWidth: 0.7 } },
  legend: { padding: 0, itemWidth: 14, itemHeight: 5, itemGap: 6, textStyle: { ...SMALL_TEXT, color: INK } },
};
const STYLE = { colors: { text: INK, muted: MUTED, bad: TONE_INKS.bad }, tickWidth: 75, printable: pdfText };

/** As vector graphics, in points. */
export function chartSvg(chart: ChartContent, width: number, height: number): string {
  const names = legendNames(chart).map(pdfText);
  const legendLines = Math.ceil(sum(names.map((name) => name.length * FONT_SIZE * 0.55 + 27)) / width);
  const drawing = init(null, THEME, { renderer: 'svg', ssr: true, width, height });
  drawing.setOption({
    animation: false,
    useUTC: true,
    grid: { left: 2, right: 8, bottom: 2, top: 7 + legendLines * LEGEND_LINE, outerBoundsMode: 'same' },
    legend: { data: names, show: names.length > 0, top: 0, left: 0 },
    ...chartOption(chart, { ...STYLE, width }),
  });
  const svg = drawing.renderToSVGString();
  drawing.dispose();
  return svg;
}
