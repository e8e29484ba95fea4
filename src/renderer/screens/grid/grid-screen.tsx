import { Checkbox, Group, SegmentedControl, Text } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { BASIS_WORDS, PRICE_KINDS, PRICE_TITLES } from '../../../presentation/basis-words.ts';
import { type GridRow, gridRowsOf } from '../../../presentation/grid-rows.ts';
import { describeCounts } from '../../../presentation/risk-format.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import type { RunGrid } from '../../../presentation/run-views.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { usePreference } from '../../api/preferences.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { PriceKindSwitch } from '../../runs/price-kind-switch.tsx';
import { RunPage } from '../../runs/run-page.tsx';
import { TradePanel } from '../../runs/trade-panel.tsx';
import { updateRoute, useRoute } from '../../shell/route.ts';
import { CellSmiles } from './cell-smiles.tsx';
import { type CellDisplay, cellOfColumn, columnLayoutOf, gridColumns } from './columns.ts';
import { ShadingLegend } from './shading.tsx';

const DISPLAYS: { value: CellDisplay; label: string }[] = [
  { value: 'price', label: 'Prices' },
  { value: 'distance', label: 'In percent' },
];

/** In a narrower window, a grid of more cells than this starts with each model collapsed. */
const ROOMY = { windowWidth: 1700, cells: 10 };

export function GridScreen(): ReactElement {
  return (
    <RunPage title="Price grid" showsUnfinished>
      {({ id, headline }) => <RunPrices key={id} run={id} isFinished={headline !== null} />}
    </RunPage>
  );
}

function RunPrices({ run, isFinished }: { run: string; isFinished: boolean }): ReactElement {
  // A finished run never changes, and a large one is costly to load again.
  const query = useApiQuery('runs.grid', { run }, { settled: isFinished, keepPrevious: true });
  return <Loaded query={query}>{(grid) => <PriceGrid grid={grid} />}</Loaded>;
}

function PriceGrid({ grid }: { grid: RunGrid }): ReactElement {
  const { header, cells, admissions } = grid;
  const [display, setDisplay] = usePreference<CellDisplay>('grid.display', 'price');
  const [kind, setKind] = useState(BASIS_WORDS[grid.basis].prices);
  const isRoomy = window.innerWidth >= ROOMY.windowWidth || cells.length <= ROOMY.cells;
  const [isByModel, setByModel] = usePreference<boolean>('grid.byModel', !isRoomy);
  const groupOptions = useMemo(
    () => ({ openByDefault: !isByModel, wrapHeaderText: true, autoHeaderHeight: true }),
    [isByModel],
  );
  const [cell, setCell] = useState(0);
  const rows = useMemo(() => gridRowsOf(grid), [grid]);
  // As text, so that the columns are not rebuilt each time that prices arrive.
  const layout = useMemo(() => JSON.stringify(columnLayoutOf(grid, rows)), [grid, rows]);
  const functionals = useApiQuery('calibration.catalogue', {}, { settled: true }).data?.functionals;
  const { columns, adapt } = useMemo(() => {
    const hints = Object.fromEntries((functionals ?? []).map(({ id, description }) => [id, description]));
    return gridColumns(JSON.parse(layout), kind, display, hints);
  }, [layout, kind, display, functionals]);
  const askedTrade = useRoute().parameters.trade;
  const chosen = rows.find(({ id }) => id === askedTrade) ?? mostPressing(rows);
  const market =
    admissions.find(({ underlying }) => chosen?.underlying.split('|').includes(underlying)) ?? admissions.at(0);

  const actions = (
    <>
      {header.headline && <Text size="xs">{describeCounts(header.headline.verdicts)}</Text>}
      <ShadingLegend hasShares={grid.basis === 'market'} />
      <Checkbox
        size="xs"
        label="By model"
        checked={isByModel}
        onChange={({ currentTarget }) => setByModel(currentTarget.checked)}
      />
      <PriceKindSwitch value={kind} hasAnchored={grid.anchored !== null} onChange={setKind} />
      <SegmentedControl aria-label="Show cells as" data={DISPLAYS} value={display} onChange={setDisplay} />
    </>
  );
  return (
    <>
      <Panel
        title={PRICE_TITLES[kind]}
        hint={`Of one unit. ${PRICE_KINDS[kind].hint} A cell: ${GLOSSARY.cell.hint}`}
        actions={actions}
        flush
        flex="4 1 0"
        mih={260}
      >
        <DataGrid<GridRow>
          key={String(isByModel)}
          id="prices"
          defaultColGroupDef={groupOptions}
          rows={rows}
          columns={columns}
          pinned={3}
          adapt={adapt}
          rowId={({ key }) => key}
          chosenId={chosen?.key}
          onChoose={(trade, column) => {
            updateRoute({ trade: trade.id });
            setCell((earlier) => cellOfColumn(column) ?? earlier);
          }}
          // A new price moves its row's provisional price, and with it every shade in the row.
          onRowDataUpdated={({ api }) => api.refreshCells({ force: true })}
        />
      </Panel>
      <Group align="stretch" gap={10} wrap="nowrap" flex="3 1 0" mih={290}>
        {chosen && <TradePanel run={header.id} trade={chosen.id} prices={kind} flex="1 1 0" />}
        <CellSmiles
          run={header.id}
          underlying={market?.underlying}
          cells={cells}
          cell={cell}
          onChooseCell={setCell}
          flex="1 1 0"
        />
      </Group>
    </>
  );
}

function mostPressing(rows: GridRow[]): GridRow | undefined {
  const stakeOf = ({ outside }: GridRow): number => outside ?? 0;
  return rows.length > 0 ? rows.reduce((worst, row) => (stakeOf(row) > stakeOf(worst) ? row : worst)) : undefined;
}
