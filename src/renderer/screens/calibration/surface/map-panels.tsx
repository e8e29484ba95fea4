import { Group, NativeSelect, SegmentedControl, Text } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import type { MapAxes, VolMap } from '../../../../engine/calibration/maps/vol-map.ts';
import type { Outcome } from '../../../../engine/errors.ts';
import type { LineChart } from '../../../../presentation/charts/chart.ts';
import { periodLabel, quotedText } from '../../../../presentation/tables/surface.ts';
import { StandardChart } from '../../../components/charts/standard-chart.tsx';
import { Panel } from '../../../components/layout/panel.tsx';
import { EmptyState } from '../../../components/states/empty-state.tsx';
import { HeatMap } from './heat-map.tsx';

/** The slice opens on the last quoted period within this many years. */
const FIRST_SLICE = 1;

interface NamedMap {
  name: string;
  outcome: Outcome<VolMap>;
}

interface MapPanelsProps {
  title: string;
  hint: string;
  /** What the maps differ by. */
  choice: string;
  format: 'percent' | 'number';
  axes: MapAxes;
  /** At least one. Keep this array's identity between renders. */
  maps: NamedMap[];
}

/** One of the maps, and beside it one period's slice through all of them. */
export function MapPanels({ title, hint, choice, format, axes, maps }: MapPanelsProps): ReactElement {
  const [name, setName] = useState<string>();
  const [row, setRow] = useState(() => axes.periods.findLastIndex(({ from, quoted }) => quoted && from < FIRST_SLICE));
  const chosen = maps.find((map) => map.name === name) ?? maps[0];
  const peers = useMemo(() => maps.flatMap(({ outcome }) => (outcome.ok ? [outcome.value] : [])), [maps]);
  const slice = useMemo(() => sliceChart({ title, format, axes, maps }, row), [title, format, axes, maps, row]);
  const period = axes.periods[row];
  const mapChooser = (
    <SegmentedControl
      size="xs"
      aria-label={choice}
      data={maps.map((map) => map.name)}
      value={chosen.name}
      onChange={setName}
    />
  );
  const periodChooser = (
    <NativeSelect
      aria-label="Period"
      data={axes.periods.map((each, at) => ({ value: String(at), label: periodLabel(each) }))}
      value={String(row)}
      onChange={({ currentTarget }) => setRow(Number(currentTarget.value))}
    />
  );
  return (
    <Group gap="xs" align="stretch" wrap="nowrap" flex="2 1 0" mih={360}>
      <Panel title={title} hint={hint} actions={mapChooser} flex={4} miw={0}>
        {chosen.outcome.ok ? (
          <HeatMap
            title={title}
            axes={axes}
            map={chosen.outcome.value}
            peers={peers}
            format={format}
            onChoosePeriod={setRow}
          />
        ) : (
          <EmptyState title={`${chosen.name}: not fitted`}>{chosen.outcome.reason}</EmptyState>
        )}
      </Panel>
      <Panel
        title="Slice"
        hint="One period of every map. A click on the heat map chooses it."
        actions={periodChooser}
        flex={3}
        miw={0}
      >
        <Text size="xs" c="dimmed" flex="none">
          {period.quoted
            ? `Quoted from ${quotedText(period)} of the forward.`
            : 'After the last expiry: all of it is extrapolated.'}
        </Text>
        <StandardChart label={`${title} by strike, from ${periodLabel(period)}`} chart={slice} />
      </Panel>
    </Group>
  );
}

function sliceChart(
  { title, format, axes: { periods, strikes }, maps }: Pick<MapPanelsProps, 'title' | 'format' | 'axes' | 'maps'>,
  row: number,
): LineChart {
  const pointsOf = (map: VolMap): [number, number][] =>
    map[row].flatMap((figure, column): [number, number][] => (figure === null ? [] : [[strikes[column], figure]]));
  const ends = periods[row].quoted?.map((at, side) => ({ at, label: side === 0 ? 'Lowest quote' : 'Highest quote' }));
  return {
    kind: 'lines',
    x: { label: 'Strike over forward', format: 'percent' },
    y: { label: title, format, fromZero: true },
    series: maps.flatMap(({ name, outcome }) => (outcome.ok ? { name, points: pointsOf(outcome.value) } : [])),
    marks: ends?.filter(({ at }) => at > strikes[0] && at < strikes[strikes.length - 1]),
  };
}
