import { Button, Drawer, Group, Select, SimpleGrid, Stack, Tabs, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactElement, useState } from 'react';
import { formatCount } from '../../../common/format.ts';
import type { StudyDefinition } from '../../../engine/studies/definition.ts';
import type { SamplingFrequency } from '../../../engine/studies/schedule.ts';
import type { StudyCatalogue } from '../../../main/workflows/studies/catalogue.ts';
import type { HistorySpan } from '../../../main/workflows/studies/views.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { CalibrationForm } from '../../calibration/settings-form.tsx';
import { DateField } from '../../components/controls/date-field.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { SettingInput } from '../../runs/setting-input.tsx';
import { SimulationFields } from '../../runs/simulation-fields.tsx';
import { navigate } from '../../shell/route.ts';
import { ProductFields } from './product-fields.tsx';

const CHECK_DELAY_MILLISECONDS = 200;
const SAMPLING_LABELS: Record<Exclude<SamplingFrequency, number>, string> = {
  daily: 'Every day',
  wednesdays: 'Wednesdays',
  weekly: 'Weekly',
  fortnightly: 'Every two weeks',
  monthly: 'Monthly',
};

interface StudyFormProps {
  span: HistorySpan;
  /** The study on screen, which the form starts from. */
  shown?: StudyDefinition;
  onClose(): void;
}

export function StudyForm(props: StudyFormProps): ReactElement {
  const catalogue = useApiQuery('studies.catalogue', {}, { settled: true });
  const title = `New study of ${props.span.underlying}`;
  return (
    <Drawer
      opened
      position="right"
      size={640}
      title={title}
      styles={{ body: { paddingBottom: 0 } }}
      onClose={props.onClose}
    >
      <Loaded query={catalogue}>{(data) => <Form {...props} catalogue={data} />}</Loaded>
    </Drawer>
  );
}

function Form({ span, shown, catalogue, onClose }: StudyFormProps & { catalogue: StudyCatalogue }): ReactElement {
  const { underlying } = span;
  const { presets } = catalogue;
  const [draft, setDraft] = useState<StudyDefinition>(
    shown ?? { ...presets[0].settings, underlying, from: null, to: null },
  );
  const change = (changes: Partial<StudyDefinition>): void => setDraft((earlier) => ({ ...earlier, ...changes }));
  const preset = presets.find(({ id }) => id === draft.preset) ?? presets[0];
  return (
    <Stack gap="xs">
      <Select
        label="Preset"
        description={`${preset.question} After ${preset.paper}.`}
        inputWrapperOrder={['label', 'input', 'description']}
        data={presets.map(({ id, label }) => ({ value: id, label }))}
        value={preset.id}
        onChange={(id) => change(presets.find((each) => each.id === id)?.settings ?? {})}
      />
      <DayFields draft={draft} change={change} />
      <Text size="xs" c="dimmed">
        {underlying} has {formatCount(span.days, 'day')}, from {span.first} to {span.last}. Empty dates take them all.
      </Text>
      <Tabs defaultValue="products" keepMounted={false}>
        <Tabs.List mb="xs">
          <Tabs.Tab value="products">Products</Tabs.Tab>
          <Tabs.Tab value="calibration">Calibration</Tabs.Tab>
          <Tabs.Tab value="simulation">Simulation</Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="products">
          <ProductFields
            key={preset.id}
            underlying={underlying}
            kinds={catalogue.products}
            presetProducts={preset.settings.products}
            value={draft.products}
            onChange={(products) => change({ products })}
          />
        </Tabs.Panel>
        <Tabs.Panel value="calibration">
          <CalibrationForm fittedOnly value={draft.calibration} onChange={(calibration) => change({ calibration })} />
        </Tabs.Panel>
        <Tabs.Panel value="simulation">
          <SimulationFields value={draft.simulation} onChange={(simulation) => change({ simulation })} />
        </Tabs.Panel>
      </Tabs>
      <RunBar draft={draft} onStarted={onClose} />
    </Stack>
  );
}

interface DayFieldsProps {
  draft: StudyDefinition;
  change(changes: Partial<StudyDefinition>): void;
}

function DayFields({ draft, change }: DayFieldsProps): ReactElement {
  const { hedging } = draft;
  return (
    <SimpleGrid cols={4} spacing="xs">
      <DateField label="First day" value={draft.from} onChange={(from) => change({ from: from ?? null })} />
      <DateField label="Last day" value={draft.to} onChange={(to) => change({ to: to ?? null })} />
      <SamplingField
        label={hedging ? 'Rebalance' : 'Calibrate'}
        value={draft.days}
        onChange={(days) => change({ days })}
      />
      <SamplingField
        label="Of those, price"
        value={draft.pricingDays}
        onChange={(pricingDays) => change({ pricingDays })}
      />
      {hedging && (
        <>
          <SamplingField
            label="Sell one of each"
            value={hedging.starts}
            onChange={(starts) => change({ hedging: { ...hedging, starts } })}
          />
          <SettingInput
            label="Delta alone, last months"
            unit="count"
            value={hedging.deltaOnlyMonths}
            onChange={(deltaOnlyMonths) => change({ hedging: { ...hedging, deltaOnlyMonths } })}
          />
        </>
      )}
    </SimpleGrid>
  );
}

function SamplingField({
  label,
  value,
  onChange,
}: {
  label: string;
  value: SamplingFrequency;
  onChange(value: SamplingFrequency): void;
}): ReactElement {
  const named = Object.entries(SAMPLING_LABELS).map(([frequency, text]) => ({ value: frequency, label: text }));
  const counted = typeof value === 'number' ? [{ value: String(value), label: `Every ${value} days` }] : [];
  return (
    <Select
      label={label}
      data={[...named, ...counted]}
      value={String(value)}
      onChange={(frequency) => frequency && frequency !== String(value) && onChange(frequency as SamplingFrequency)}
    />
  );
}

/** Checks the draft as it is typed. The study goes on in the status bar once the form has closed. */
function RunBar({ draft, onStarted }: { draft: StudyDefinition; onStarted(): void }): ReactElement {
  const [settled] = useDebouncedValue(draft, CHECK_DELAY_MILLISECONDS);
  const request = { preset: settled.preset, underlying: settled.underlying, changes: [settled] };
  const defined = useApiQuery('studies.define', request, { settled: true });
  const run = useApiMutation('studies.run');
  const ready = settled === draft ? defined.data : undefined;
  const { models, functionals, procedures } = draft.calibration;
  const size = [
    ...(ready ? [`${formatCount(ready.days, 'day')} (${ready.pricedDays} priced)`] : []),
    formatCount(models.length * functionals.length * procedures.length, 'cell'),
    formatCount(draft.products.length, 'product'),
  ];
  const start = (): void => {
    if (!ready) return;
    run.mutate(ready.definition);
    navigate('history', { underlying: draft.underlying, study: ready.id });
    onStarted();
  };
  return (
    <Stack gap="xs" py="xs" pos="sticky" bottom={0} bg="var(--mantine-color-body)" style={{ zIndex: 2 }}>
      <ErrorNotice error={defined.error} />
      <Group gap="xs" justify="flex-end">
        <Text size="sm" c="dimmed">
          {size.join(' × ')}
        </Text>
        <Button disabled={!ready} onClick={start}>
          Run study
        </Button>
      </Group>
    </Stack>
  );
}
