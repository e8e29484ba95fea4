import { Select, SimpleGrid, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { CalibrationSettings } from '../../engine/calibration/settings.ts';
import { type DensityPoints, parseDensity } from '../../presentation/calibration-format.ts';
import type { CalibrationFieldsProps } from './fields.tsx';

const QUOTE_SETS: { value: CalibrationSettings['quoteSet']; label: string }[] = [
  { value: 'out-of-the-money', label: 'Out-of-the-money options' },
  { value: 'calls', label: 'Calls' },
  { value: 'puts', label: 'Puts' },
  { value: 'calls-and-puts', label: 'Calls and puts' },
];

const VOLUME_REGIONS: { value: CalibrationSettings['volumeRegion']; label: string }[] = [
  { value: 'widening', label: 'Its widening region' },
  { value: 'chosen', label: 'All the chosen region' },
];

/** What only some functionals read. */
export function WeightingFields({ value, change }: CalibrationFieldsProps): ReactElement {
  const { functionals, volumeDensity } = value;
  return (
    <>
      {functionals.some((id) => id === 'ape' || id === 'arpe') && (
        <Select
          label="Quote set"
          description="The options whose prices APE and ARPE divide by."
          data={QUOTE_SETS}
          allowDeselect={false}
          value={value.quoteSet}
          onChange={(quoteSet) => quoteSet && change({ quoteSet })}
        />
      )}
      {functionals.some((id) => id.startsWith('volume')) && (
        <SimpleGrid cols={3} spacing="xs">
          <Select
            label="The volume error covers"
            data={VOLUME_REGIONS}
            allowDeselect={false}
            value={value.volumeRegion}
            onChange={(volumeRegion) => volumeRegion && change({ volumeRegion })}
          />
          <DensityInput
            label="Weights by years"
            example="1:2, 3:1"
            value={volumeDensity.years}
            onChange={(years) => change({ volumeDensity: { ...volumeDensity, years } })}
          />
          <DensityInput
            label="Weights by strike over spot"
            example="0.8:1, 1:3, 1.2:1"
            value={volumeDensity.moneyness}
            onChange={(moneyness) => change({ volumeDensity: { ...volumeDensity, moneyness } })}
          />
        </SimpleGrid>
      )}
    </>
  );
}

interface DensityInputProps {
  label: string;
  example: string;
  value: DensityPoints;
  onChange(value: DensityPoints): void;
}

function DensityInput({ label, example, value, onChange }: DensityInputProps): ReactElement {
  const [draft, setDraft] = useState<string | null>(null);
  return (
    <TextInput
      label={label}
      placeholder={`Even, or ${example}`}
      value={draft ?? value.map((point) => point.join(':')).join(', ')}
      error={draft !== null && !parseDensity(draft) && `Write points and weights, as ${example}`}
      onBlur={() => setDraft(null)}
      onChange={({ currentTarget }) => {
        setDraft(currentTarget.value);
        onChange(parseDensity(currentTarget.value) ?? value);
      }}
    />
  );
}
