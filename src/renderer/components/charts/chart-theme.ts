import { useComputedColorScheme } from '@mantine/core';
import { SERIES_COLORS } from '../../../presentation/palette.ts';
import { FONT_FAMILY } from '../../shell/theme.ts';

export interface ChartColors {
  text: string;
  muted: string;
  line: string;
  panel: string;
  good: string;
  warning: string;
  bad: string;
  /** From low to high, each readable under `text`. */
  heat: string[];
}

// A canvas cannot read the style sheet's variables.
const COLORS: Record<'light' | 'dark', ChartColors> = {
  light: {
    text: '#1b2430',
    muted: '#56616f',
    line: '#dde2e9',
    panel: '#ffffff',
    good: '#19683a',
    warning: '#b97600',
    bad: '#ad1f24',
    heat: ['#f1f6fc', '#c3d9f0', '#8fb8e3', '#6499d4'],
  },
  dark: {
    text: '#e2e7ee',
    muted: '#a3aebc',
    line: '#323b47',
    panel: '#1c222a',
    good: '#7fd6a0',
    warning: '#f0c264',
    bad: '#ff9d9d',
    heat: ['#222d3b', '#264468', '#2a588f', '#2f68ac'],
  },
};

export function useChartColors(): ChartColors {
  return COLORS[useComputedColorScheme('light', { getInitialValueInEffect: false })];
}

export function chartTheme({ text, muted, line, panel }: ChartColors): object {
  const small = { color: muted, fontSize: 11, lineHeight: 14 };
  const axis = {
    axisLine: { lineStyle: { color: line } },
    axisTick: { show: false },
    axisLabel: { ...small, hideOverlap: true },
    nameTextStyle: small,
    nameGap: 24,
    splitLine: { lineStyle: { color: line, opacity: 0.6 } },
  };
  return {
    color: SERIES_COLORS,
    textStyle: { fontFamily: FONT_FAMILY, color: text },
    grid: { left: 10, right: 16, top: 32, bottom: 8, outerBoundsMode: 'same' },
    legend: {
      top: 0,
      bottom: 'auto',
      textStyle: { ...small, color: text },
      itemWidth: 16,
      itemHeight: 9,
      pageTextStyle: small,
    },
    tooltip: { backgroundColor: panel, borderColor: line, textStyle: { color: text, fontSize: 12 }, confine: true },
    visualMap: { textStyle: small },
    dataZoom: { textStyle: small, borderColor: line },
    line: { symbol: 'circle', symbolSize: 4, lineStyle: { width: 1.5 } },
    bar: { barMaxWidth: 36 },
    scatter: { symbolSize: 5 },
    boxplot: { itemStyle: { color: panel } },
    categoryAxis: axis,
    valueAxis: axis,
    logAxis: axis,
    timeAxis: axis,
  };
}
