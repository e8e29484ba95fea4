import { type BoxProps, NativeSelect, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatVolPoints } from '../../../common/format.ts';
import { variesCorrelation } from '../../../engine/risk/summary.ts';
import type { LabelledCell } from '../../../presentation/run-views.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Smiles } from '../../calibration/smiles.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';

interface CellSmilesProps extends BoxProps {
  run: string;
  /** Undefined until the run has calibrated one. */
  underlying: string | undefined;
  cells: LabelledCell[];
  cell: number;
  onChooseCell(cell: number): void;
}

/** How well one cell of the grid fits the quotes that it was calibrated to. */
export function CellSmiles({
  run,
  underlying,
  cells: all,
  cell: chosen,
  onChooseCell,
  ...box
}: CellSmilesProps): ReactElement {
  // Another correlation changes no fit, so it has the smiles of the cell that it varies.
  const cells = all.filter((each) => !variesCorrelation(each));
  const { model, functional } = all[chosen] ?? all[0];
  const cell =
    chosen < cells.length ? chosen : cells.findIndex((each) => each.model === model && each.functional === functional);
  const query = useApiQuery('runs.fits', underlying === undefined ? null : { run, underlying });
  const outcome = query.data?.fits[cell]?.outcome;
  const actions = (
    <>
      {outcome?.ok && (
        <Text size="xs" c="dimmed">
          Misses by {formatVolPoints(outcome.value.errors.ai)}
        </Text>
      )}
      <NativeSelect
        aria-label="Cell"
        data={cells.map(({ label }, index) => ({ value: String(index), label }))}
        value={String(cell)}
        onChange={({ currentTarget }) => onChooseCell(Number(currentTarget.value))}
      />
    </>
  );
  const waiting = <EmptyState title="No fit yet">Smiles appear once the run has calibrated a surface.</EmptyState>;
  return (
    <Panel
      title={underlying ? `${underlying} smiles` : 'Smiles'}
      hint="The market’s implied vols against one cell’s. Choose a price in the grid to see its cell."
      actions={actions}
      {...box}
    >
      {underlying === undefined ? (
        waiting
      ) : (
        <Loaded query={query}>
          {({ request: { surface, settings } }) => {
            if (!outcome) return waiting;
            if (!outcome.ok) return <EmptyState title="This cell could not be fitted">{outcome.reason}</EmptyState>;
            const { parameters, surface: derivedFrom } = outcome.value;
            return (
              <Smiles
                fitted={{ surface, settings, model: cells[cell].model, parameters, localVol: derivedFrom?.localVol }}
              />
            );
          }}
        </Loaded>
      )}
    </Panel>
  );
}
