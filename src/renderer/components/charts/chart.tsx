import { type ECElementEvent, type ECharts, type EChartsOption, type ElementEvent, init } from 'echarts';
import { type ReactElement, useEffect, useEffectEvent, useRef, useState } from 'react';
import { chartTheme, useChartColors } from './chart-theme.ts';

interface ChartProps {
  /** What it shows, for a screen reader. */
  label: string;
  /** Keep its identity between renders, or the user's zoom is lost. */
  option: EChartsOption;
  /** Without one it fills its parent, a flex column such as a Panel. */
  height?: number;
  onClick?: (event: ECElementEvent) => void;
  /** A click anywhere between the axes, as a value on the horizontal one. */
  onClickAt?: (x: number) => void;
}

export function Chart({ label, option, height, onClick, onClickAt }: ChartProps): ReactElement {
  const canvas = useRef<HTMLDivElement>(null);
  const colors = useChartColors();
  const [chart, setChart] = useState<ECharts | null>(null);
  const handleClick = useEffectEvent((event: ECElementEvent) => onClick?.(event));
  const handleClickAt = useEffectEvent(({ offsetX, offsetY }: ElementEvent) => {
    const pixel = [offsetX, offsetY];
    if (onClickAt && chart?.containPixel('grid', pixel)) onClickAt(chart.convertFromPixel('grid', pixel)[0]);
  });

  useEffect(() => {
    const element = canvas.current as HTMLDivElement;
    const created = init(element, chartTheme(colors), {
      width: element.clientWidth || 1,
      height: element.clientHeight || 1,
    });
    const observer = new ResizeObserver(() => created.resize({ width: 'auto', height: 'auto' }));
    observer.observe(element);
    created.on('click', handleClick);
    created.getZr().on('click', handleClickAt);
    setChart(created);
    return () => {
      observer.disconnect();
      created.dispose();
    };
  }, [colors]);

  useEffect(() => {
    // Tooltips are drawn on the canvas, never as HTML, so a user's text in one stays text. Break lines with \n.
    const tooltip = option.tooltip && { ...option.tooltip, renderMode: 'richText' };
    if (chart && !chart.isDisposed()) chart.setOption({ animation: false, ...option, tooltip }, { notMerge: true });
  }, [chart, option]);

  const size = height === undefined ? { flex: 1, minHeight: 120 } : { flex: 'none', height };
  return (
    <div role="img" aria-label={label} style={{ position: 'relative', ...size }}>
      <div ref={canvas} style={{ position: 'absolute', inset: 0 }} />
    </div>
  );
}
