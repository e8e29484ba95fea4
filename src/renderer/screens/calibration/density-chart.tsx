import { NativeSelect } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import type { DensityPoint, FittedModel } from '../../../engine/calibration/smiles.ts';
import type { LineChart, LineSeries } from '../../../presentation/charts/chart.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { StandardChart } from '../../components/charts/standard-chart.tsx';
import { Loaded } from '../../components/states/loaded.tsx';

export function DensityChart({ fitted, expiries }: { fitted: FittedModel; expiries: string[] }): ReactElement {
  const [chosen, setChosen] = useState<string | null>(null);
  const expiry = expiries.find((each) => each === chosen) ?? expiries[expiries.length >> 1];
  const query = useApiQuery('calibration.density', { ...fitted, expiry }, { settled: true, keepPrevious: true });
  const { spot } = fitted.surface;
  const chart = useMemo(() => densityChart(query.data ?? [], spot), [query.data, spot]);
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
        {() => <StandardChart label={`Risk-neutral density of the spot on ${expiry}`} chart={chart} />}
      </Loaded>
    </>
  );
}

function densityChart(points: DensityPoint[], spot: number): LineChart {
  const curve = (density: 'model' | 'lognormal'): LineSeries['points'] =>
    points.map((point) => [point.level / spot, point[density] * spot]);
  return {
    kind: 'lines',
    x: { label: 'Spot at expiry over today’s', format: 'percent' },
    y: { label: 'Density', fromZero: true },
    series: [
      { name: 'Model', style: 'area', points: curve('model') },
      { name: 'Lognormal at the at-the-money vol', points: curve('lognormal') },
    ],
  };
}
