import { NativeSelect } from '@mantine/core';
import type { EChartsOption } from 'echarts';
import { type ReactElement, useMemo, useState } from 'react';
import { formatFixed, formatPercent } from '../../../common/format.ts';
import type { DensityPoint, FittedModel } from '../../../engine/calibration/smiles.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Chart } from '../../components/charts/chart.tsx';
import { Loaded } from '../../components/states/loaded.tsx';

export function DensityChart({ fitted, expiries }: { fitted: FittedModel; expiries: string[] }): ReactElement {
  const [chosen, setChosen] = useState<string | null>(null);
  const expiry = expiries.find((each) => each === chosen) ?? expiries[expiries.length >> 1];
  const query = useApiQuery('calibration.density', { ...fitted, expiry }, { settled: true, keepPrevious: true });
  const { spot } = fitted.surface;
  const option = useMemo(() => densityOption(query.data ?? [], spot), [query.data, spot]);
  return (
    <>
      <NativeSelect
        aria-label="Expiry"
        w={130}
        flex="none"
        data={expiries}
        value={expiry}
        onChange={({ currentTarget }) => setChosen(currentTarget.value)}
      />
      <Loaded query={query}>
        {() => <Chart label={`Risk-neutral density of the spot on ${expiry}`} option={option} />}
      </Loaded>
    </>
  );
}

function densityOption(points: DensityPoint[], spot: number): EChartsOption {
  const curve = (density: 'model' | 'lognormal'): number[][] =>
    points.map((point) => [point.level / spot, point[density] * spot]);
  const line = { type: 'line', symbol: 'none' } as const;
  return {
    legend: {},
    tooltip: { trigger: 'axis', valueFormatter: (value) => formatFixed(Number(value), 3) },
    xAxis: {
      name: 'Spot at expiry over today’s',
      nameLocation: 'middle',
      nameGap: 22,
      scale: true,
      axisLabel: { formatter: (value: number) => formatPercent(value, 0) },
      axisPointer: { label: { formatter: ({ value }) => formatPercent(Number(value), 1) } },
    },
    yAxis: { name: 'Density', nameLocation: 'middle', nameGap: 28 },
    series: [
      { ...line, name: 'Model', areaStyle: { opacity: 0.12 }, data: curve('model') },
      {
        ...line,
        name: 'Lognormal at the at-the-money vol',
        lineStyle: { type: 'dashed', width: 1.5 },
        data: curve('lognormal'),
      },
    ],
  };
}
