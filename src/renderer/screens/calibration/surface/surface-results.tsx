import { Group } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import type { LeverageView, SurfaceView } from '../../../../main/workflows/calibration/surface.ts';
import type { CalibrationCatalogue } from '../../../../main/workflows/calibration/views.ts';
import { EXPIRY_FIT_COLUMNS, surfaceHeadlines } from '../../../../presentation/tables/surface.ts';
import { useApiQuery } from '../../../api/hooks.ts';
import { labelOf } from '../../../calibration/labels.ts';
import { DataGrid } from '../../../components/grid/data-grid.tsx';
import { Panel } from '../../../components/layout/panel.tsx';
import { Stat } from '../../../components/layout/stat.tsx';
import { EmptyState } from '../../../components/states/empty-state.tsx';
import { Loaded } from '../../../components/states/loaded.tsx';
import { MapPanels } from './map-panels.tsx';

const WING_LABELS = { central: 'Central', low: 'Low wings', high: 'High wings' };

interface SurfaceResultsProps {
  /** The stored calibration's. */
  id: number;
  shows: 'local-vol' | 'leverage';
  catalogue: CalibrationCatalogue;
}

export function SurfaceResults({ id, shows, catalogue }: SurfaceResultsProps): ReactElement {
  const query = useApiQuery('calibration.surface', { id }, { settled: true });
  const leverage = useApiQuery('calibration.leverage', shows === 'leverage' ? { id } : null, { settled: true });
  return (
    <Loaded query={query}>
      {(surface) => (
        <>
          <Group grow align="stretch" gap="xs" flex="none">
            {surfaceHeadlines(surface.fit).map(({ label, hint, figure, detail, isDoubtful }) => (
              <Stat key={label} label={label} hint={hint} detail={detail} tone={isDoubtful ? 'warning' : undefined}>
                {figure}
              </Stat>
            ))}
          </Group>
          {shows === 'local-vol' ? (
            <LocalVolPanels surface={surface} />
          ) : (
            <Loaded query={leverage}>
              {(views) => <LeveragePanels surface={surface} views={views} catalogue={catalogue} />}
            </Loaded>
          )}
          <Panel title="The market surface’s fit to each expiry" flush flex="1 1 0" mih={190}>
            <DataGrid id="surface-expiries" rows={surface.fit.expiries} columns={EXPIRY_FIT_COLUMNS} />
          </Panel>
        </>
      )}
    </Loaded>
  );
}

function LocalVolPanels({ surface }: { surface: SurfaceView }): ReactElement {
  const maps = useMemo(
    () => surface.localVol.map(({ wings, outcome }) => ({ name: WING_LABELS[wings], outcome })),
    [surface],
  );
  return (
    <MapPanels
      title="Local vol"
      hint="The volatility at each time and level of the spot under which paths reprice the quotes, as a root mean square over each period. The three extrapolations share one scale. It is blank where hardly a path goes."
      choice="Extrapolation"
      format="percent"
      axes={surface}
      maps={maps}
    />
  );
}

function LeveragePanels({
  surface,
  views,
  catalogue,
}: { surface: SurfaceView; views: LeverageView[] } & Pick<SurfaceResultsProps, 'catalogue'>): ReactElement {
  const maps = useMemo(
    () => views.map(({ model, outcome }) => ({ name: labelOf(catalogue.derivedModels, model), outcome })),
    [views, catalogue],
  );
  if (maps.length === 0) {
    return (
      <EmptyState title="No cell of this calibration has a leverage">
        Choose Calibrate… and add a Heston LSV model.
      </EmptyState>
    );
  }
  return (
    <MapPanels
      title="Leverage"
      hint="What Heston’s volatility is multiplied by so that paths reprice the market surface, as a root mean square over each period. At 1, Heston needs no correction."
      choice="Model"
      format="number"
      axes={surface}
      maps={maps}
    />
  );
}
