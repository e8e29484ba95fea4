import { Button, Select } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatCount, formatMoment } from '../../../common/format.ts';
import type { OperationOutput } from '../../../main/api/operations/index.ts';
import type { CalibrationHeader } from '../../../main/store/calibrations.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { SyntheticTag } from '../../components/tag.tsx';
import { linkTo, updateRoute, useRoute } from '../../shell/route.ts';
import { CalibrateDrawer } from './calibrate-drawer.tsx';
import { CalibrationResults } from './calibration-results.tsx';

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
            Import a day's option quotes or implied volatilities, then come back to fit the models to them.
          </EmptyState>
        )}
      </Loaded>
    </Page>
  );
}

function ChosenDay({ days, calibrations }: OperationOutput<'calibration.list'>): ReactElement {
  const { parameters } = useRoute();
  const [isFormOpen, setFormOpen] = useState(false);
  const wanted = (parameters.underlying ?? calibrations.at(0)?.underlying)?.toUpperCase();
  const { underlying } = days.find((day) => day.underlying.toUpperCase() === wanted) ?? days[0];
  const ownDays = days.filter((day) => day.underlying === underlying).toReversed();
  const own = calibrations.filter((header) => header.underlying.toUpperCase() === underlying.toUpperCase());
  const day = ownDays.find(({ date }) => date === (parameters.date ?? own.at(0)?.date)) ?? ownDays[0];
  const { date } = day;
  const stored = own.filter((header) => header.date === date);
  const chosen = stored.find(({ id }) => String(id) === parameters.calibration) ?? stored.at(0);
  const view = useApiQuery('calibration.show', chosen ? { id: chosen.id } : null);
  const catalogue = useApiQuery('calibration.catalogue', {}, { settled: true });

  const openForm = <Button onClick={() => setFormOpen(true)}>Calibrate…</Button>;
  const pickers = (
    <>
      <Picker
        label="Underlying"
        width={130}
        options={[...new Set(days.map((each) => each.underlying))]}
        value={underlying}
        onChange={(name) => updateRoute({ underlying: name, date: undefined, calibration: undefined })}
      />
      <Picker
        label="Day"
        width={125}
        options={ownDays.map((each) => each.date)}
        value={date}
        onChange={(next) => updateRoute({ underlying, date: next, calibration: undefined })}
      />
      {chosen && (
        <Picker
          label="Stored calibration"
          width={320}
          options={stored.map(optionOf)}
          value={String(chosen.id)}
          onChange={(calibration) => updateRoute({ underlying, date, calibration })}
        />
      )}
      {day.synthetic && <SyntheticTag />}
    </>
  );
  return (
    <Page title="Calibration" context={pickers} actions={chosen && openForm}>
      {chosen ? (
        <Loaded query={view}>
          {(calibration) =>
            catalogue.data && <CalibrationResults calibration={calibration} catalogue={catalogue.data} />
          }
        </Loaded>
      ) : (
        <EmptyState title={`${underlying} has not been calibrated on ${date}`} actions={openForm}>
          Its surface has {formatCount(day.quotes, 'quote')} on {formatCount(day.expiries, 'expiry', 'expiries')}.
        </EmptyState>
      )}
      {isFormOpen && (
        <CalibrateDrawer
          underlying={underlying}
          date={date}
          shown={view.data?.request.settings}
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

interface PickerProps {
  label: string;
  width: number;
  options: (string | { value: string; label: string })[];
  value: string;
  onChange(value: string): void;
}

function Picker({ label, width, options, value, onChange }: PickerProps): ReactElement {
  return (
    <Select
      aria-label={label}
      w={width}
      data={options}
      searchable={options.length > 12}
      limit={200}
      allowDeselect={false}
      value={value}
      onChange={(next) => next && onChange(next)}
    />
  );
}
