import { Button, NativeSelect, SegmentedControl } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatCount, formatMoment } from '../../../common/format.ts';
import type { OperationOutput } from '../../../main/api/operations/index.ts';
import type { CalibrationHeader } from '../../../main/store/runs/calibrations.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { chooseDay, DayPicker } from '../../components/controls/day-picker.tsx';
import { Page } from '../../components/layout/page.tsx';
import { SyntheticTag } from '../../components/layout/tag.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { linkTo, updateRoute, useRoute } from '../../shell/route.ts';
import { CalibrateDrawer } from './calibrate-drawer.tsx';
import { CalibrationResults } from './calibration-results.tsx';
import { SurfaceResults } from './surface/surface-results.tsx';

const VIEWS = [
  { value: 'fits', label: 'Fits' },
  { value: 'local-vol', label: 'Local vol' },
  { value: 'leverage', label: 'Leverage' },
] as const;

export function CalibrationScreen(): ReactElement {
  const query = useApiQuery('calibration.list', {});
  if (query.data && query.data.days.length > 0) return <ChosenDay {...query.data} />;
  const toMarket = (
    <Button component="a" href={linkTo('market')}>
      Go to Market
    </Button>
  );
  return (
    <Page title="Calibration">
      <Loaded query={query}>
        {() => (
          <EmptyState title="There is no surface to fit" actions={toMarket}>
            Import a day’s option quotes or implied volatilities, then come back to fit the models to them.
          </EmptyState>
        )}
      </Loaded>
    </Page>
  );
}

function ChosenDay({ days, calibrations }: OperationOutput<'calibration.list'>): ReactElement {
  const { parameters } = useRoute();
  const [isFormOpen, setFormOpen] = useState(false);
  const day = chooseDay(days, parameters.underlying ? parameters : (calibrations.at(0) ?? {}));
  const { underlying, date } = day;
  const stored = calibrations.filter(
    (each) => each.date === date && each.underlying.toUpperCase() === underlying.toUpperCase(),
  );
  const chosen = stored.find(({ id }) => String(id) === parameters.calibration) ?? stored.at(0);
  const view = useApiQuery('calibration.show', chosen ? { id: chosen.id } : null);
  const catalogue = useApiQuery('calibration.catalogue', {}, { settled: true });

  const shows = VIEWS.find(({ value }) => value === parameters.view)?.value ?? 'fits';

  const openForm = <Button onClick={() => setFormOpen(true)}>Calibrate…</Button>;
  const actions = (
    <>
      <SegmentedControl
        size="xs"
        aria-label="Results"
        data={[...VIEWS]}
        value={shows}
        onChange={(next) => updateRoute({ view: next })}
      />
      {openForm}
    </>
  );
  const pickers = (
    <>
      <DayPicker days={days} value={day} onChange={(next) => updateRoute({ ...next, calibration: undefined })} />
      {chosen && (
        <NativeSelect
          aria-label="Stored calibration"
          data={stored.map(optionOf)}
          value={String(chosen.id)}
          onChange={({ currentTarget }) => updateRoute({ underlying, date, calibration: currentTarget.value })}
        />
      )}
      {day.synthetic && <SyntheticTag />}
    </>
  );
  return (
    <Page title="Calibration" context={pickers} actions={chosen && actions}>
      {chosen ? (
        <Loaded query={view}>
          {(calibration) =>
            catalogue.data && (
              <>
                {calibration.isOutdated && (
                  <Notice tone="warning">
                    This day’s quotes have been corrected since. Calibrate again to fit the new ones.
                  </Notice>
                )}
                {shows === 'fits' ? (
                  <CalibrationResults calibration={calibration} catalogue={catalogue.data} />
                ) : (
                  <SurfaceResults key={calibration.id} id={calibration.id} shows={shows} catalogue={catalogue.data} />
                )}
              </>
            )
          }
        </Loaded>
      ) : (
        <EmptyState title={`${underlying} has not been calibrated on ${date}`} actions={openForm}>
          Its surface has {formatCount(day.quotes, 'quote')} on {formatCount(day.expiries, 'expiry', 'expiries')}.
        </EmptyState>
      )}
      {isFormOpen && catalogue.data && (
        <CalibrateDrawer
          underlying={underlying}
          date={date}
          shown={view.data?.request.settings}
          catalogue={catalogue.data}
          onClose={() => setFormOpen(false)}
        />
      )}
    </Page>
  );
}

function optionOf({ id, cellCount, region, createdAt }: CalibrationHeader): { value: string; label: string } {
  return {
    value: String(id),
    label: `${formatCount(cellCount, 'cell')}, region ${region}, ${formatMoment(createdAt)}`,
  };
}
