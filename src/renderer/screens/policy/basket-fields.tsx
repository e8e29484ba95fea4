import { MultiSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { SETTING_MEANINGS } from '../../../presentation/policy-words.ts';
import { DESCRIBED_BELOW, type SectionProps, type Setting, Settings, usePolicyChoices } from './section.tsx';

const CORRELATIONS: Setting<'correlationShift' | 'largestRepair'>[] = [
  {
    name: 'correlationShift',
    label: 'Shift of a correlation',
    unit: 'plain',
    description: SETTING_MEANINGS['baskets.correlationShift'],
  },
  {
    name: 'largestRepair',
    label: 'Largest repair',
    unit: 'plain',
    description: SETTING_MEANINGS['baskets.largestRepair'],
  },
];

const GRID_LABELS = { models: 'Models for baskets', functionals: 'Functionals for baskets' };

export function BasketFields({ policy: { baskets }, change }: SectionProps): ReactElement {
  const choices = usePolicyChoices();
  return (
    <Settings
      legend="Baskets and quantos"
      settings={CORRELATIONS}
      values={baskets}
      onChange={(next) => change({ baskets: next })}
    >
      {(['functionals', 'models'] as const).map((choice) => (
        <MultiSelect
          key={choice}
          label={GRID_LABELS[choice]}
          description={SETTING_MEANINGS[`baskets.${choice}`]}
          inputWrapperOrder={DESCRIBED_BELOW}
          style={choice === 'models' ? { gridColumn: '1 / -1' } : undefined}
          data={choices[choice].map(({ value, label }) => ({ value, label }))}
          value={baskets[choice]}
          onChange={(next) => change({ baskets: { ...baskets, [choice]: next } })}
        />
      ))}
    </Settings>
  );
}
