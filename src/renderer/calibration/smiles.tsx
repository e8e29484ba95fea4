import { Group, MultiSelect, Text } from '@mantine/core';
import type { EChartsOption, SeriesOption } from 'echarts';
import { type ReactElement, useMemo, useState } from 'react';
import { formatFixed, formatPercent } from '../../common/format.ts';
import type { ComparedQuote, ComparedSmile, CurvePoint, FittedModel } from '../../engine/calibration/smiles.ts';
import { evenlySpaced } from '../../presentation/charts/chart.ts';
import { valueAxis } from '../../presentation/charts/chart-option.ts';
import { seriesColor } from '../../presentation/palette.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Chart } from '../components/charts/chart.tsx';
import { Loaded } from '../components/states/loaded.tsx';

const SMILES_AT_FIRST = 4;
/** Quotes outside the region are shown this far beyond it, as a share of its width. */
const MARGIN = 0.15;

export function isUsed({ exclusion }: ComparedQuote): boolean {
  return exclusion === null;
}

/** Market against model. It fills its parent, a flex column such as a Panel. */
export function Smiles({ fitted }: { fitted: FittedModel }): ReactElement {
  const query = useApiQuery('calibration.smiles', fitted, { settled: true, keepPrevious: true });
  return <Loaded query={query}>{(smiles) => <SmileChart smiles={smiles} fitted={fitted} />}</Loaded>;
}

function SmileChart({ smiles, fitted }: { smiles: ComparedSmile[]; fitted: FittedModel }): ReactElement {
  const [chosen, setChosen] = useState<string[]>([]);
  const shown = useMemo(() => {
    const asked = smiles.filter(({ expiry }) => chosen.includes(expiry));
    const fittedSmiles = smiles.filter(({ quotes }) => quotes.some(isUsed));
    return asked.length > 0 ? asked : evenlySpaced(fittedSmiles, SMILES_AT_FIRST);
  }, [smiles, chosen]);
  const expiries = shown.map(({ expiry }) => expiry);
  const curves = useApiQuery('calibration.curves', { ...fitted, expiries }, { settled: true }).data;
  const { spot } = fitted.surface;
  const option = useMemo(() => smileOption(shown, curves ?? {}, spot), [shown, curves, spot]);
  return (
    <>
      <Group gap="xs" flex="none" mb={4} wrap="nowrap">
        <MultiSelect
          aria-label="Expiries shown"
          placeholder={chosen.length === 0 ? 'Choose expiries' : undefined}
          miw={130}
          data={smiles.map(({ expiry }) => expiry)}
          value={chosen}
          onChange={setChosen}
        />
        <Text size="xs" c="dimmed">
          Dots: market (hollow: not fitted). Lines: model.
        </Text>
      </Group>
      <Chart label="Market and model implied volatility by strike, for each expiry shown" option={option} />
    </>
  );
}

function smileOption(
  smiles: ComparedSmile[],
  curves: Record<string, CurvePoint[] | null>,
  spot: number,
): EChartsOption {
  return {
    legend: { type: 'scroll' },
    tooltip: {
      formatter: (point) => {
        const { seriesName, value } = point as unknown as { seriesName: string; value: number[] };
        const [, market, model, strike] = value;
        return `${seriesName}, strike ${formatFixed(strike, 2)}\nMarket ${formatPercent(market)}\nModel ${formatPercent(model)}`;
      },
    },
    xAxis: valueAxis({ label: 'Strike over spot', format: 'percent' }, 5),
    yAxis: valueAxis({ label: 'Implied vol', format: 'percent' }, 5),
    series: smiles.flatMap((smile, index) =>
      seriesOf(smile, curves[smile.expiry] ?? smile.quotes, spot, seriesColor(index)),
    ),
  };
}

function seriesOf(
  { expiry: name, quotes }: ComparedSmile,
  curve: CurvePoint[],
  spot: number,
  color: string,
): SeriesOption[] {
  const near = nearRegion(quotes);
  const market = (inRegion: boolean): SeriesOption => ({
    name,
    type: 'scatter',
    symbolSize: near.length > 60 ? 3.5 : 6,
    itemStyle: inRegion ? { color } : { color: 'transparent', borderColor: color },
    data: near
      .filter((quote) => isUsed(quote) === inRegion)
      .map(({ strike, impliedVol, modelVol }) => [strike / spot, impliedVol, modelVol, strike]),
  });
  const model = curve
    .filter(({ strike }) => strike >= near[0].strike && strike <= near[near.length - 1].strike)
    .map(({ strike, modelVol }) => [strike / spot, modelVol]);
  return [
    market(true),
    market(false),
    { name, type: 'line', color, symbol: 'none', lineStyle: { width: 1.5 }, data: model },
  ];
}

/** The far wings of a full chain would squeeze the fitted part into a corner. */
function nearRegion(quotes: ComparedQuote[]): ComparedQuote[] {
  const used = quotes.filter(isUsed);
  if (used.length < 2) return quotes;
  const [lowest, highest] = [used[0].strike, used[used.length - 1].strike];
  const margin = MARGIN * (highest - lowest);
  return quotes.filter(({ strike }) => strike >= lowest - margin && strike <= highest + margin);
}
