import { Fieldset, Select, SimpleGrid, Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Sampler, Scheme, SimulationSettings } from '../../engine/simulation/settings.ts';
import { SettingInput } from './setting-input.tsx';

const SCHEME_LABELS: Record<Scheme, string> = {
  auto: 'Automatic',
  qe: 'Quadratic-exponential',
  euler: 'Euler',
  milstein: 'Milstein',
  ijk: 'IJK',
};

const SAMPLER_LABELS: Record<Sampler, string> = { sobol: 'Sobol points', 'pseudo-random': 'Pseudo-random' };

interface SimulationFieldsProps {
  value: SimulationSettings;
  onChange(value: SimulationSettings): void;
}

export function SimulationFields({ value, onChange }: SimulationFieldsProps): ReactElement {
  const change = (changes: Partial<SimulationSettings>): void => onChange({ ...value, ...changes });
  return (
    <Fieldset legend="Simulation" p="xs">
      <SimpleGrid cols={3} spacing="xs">
        <SettingInput label="Paths" unit="count" value={value.paths} onChange={(paths) => change({ paths })} />
        <SettingInput label="Seed" unit="count" value={value.seed} onChange={(seed) => change({ seed })} />
        <Select
          label="Random numbers"
          data={Object.entries(SAMPLER_LABELS).map(([sampler, label]) => ({ value: sampler, label }))}
          value={value.sampler}
          onChange={(sampler) => change({ sampler: sampler as Sampler })}
        />
        <Select
          label="Scheme"
          data={Object.entries(SCHEME_LABELS).map(([scheme, label]) => ({ value: scheme, label }))}
          value={value.scheme}
          onChange={(scheme) => change({ scheme: scheme as Scheme })}
        />
        <SettingInput
          label="Least steps a year"
          unit="count"
          placeholder="The scheme’s own"
          value={value.stepsPerYear}
          onChange={(stepsPerYear) => change({ stepsPerYear })}
          onClear={() => change({ stepsPerYear: null })}
        />
        <SettingInput
          label="Stop at an error of"
          unit="percent"
          placeholder="Use every path"
          value={value.targetError}
          onChange={(targetError) => change({ targetError })}
          onClear={() => change({ targetError: null })}
        />
        <Switch
          label="Antithetic paths"
          checked={value.antithetic}
          onChange={({ currentTarget }) => change({ antithetic: currentTarget.checked })}
        />
        <Switch
          label="Control variates"
          checked={value.controlVariates}
          onChange={({ currentTarget }) => change({ controlVariates: currentTarget.checked })}
        />
      </SimpleGrid>
    </Fieldset>
  );
}
