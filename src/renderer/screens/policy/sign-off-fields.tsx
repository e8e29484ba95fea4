import { Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import { SETTING_MEANINGS } from '../../../presentation/policy-words.ts';
import { type SectionProps, type Setting, Settings } from './section.tsx';

const AMOUNT: Setting<'uncheckedAmount'>[] = [
  {
    name: 'uncheckedAmount',
    label: 'Unchecked amount',
    unit: 'count',
    optional: true,
    description: SETTING_MEANINGS['signOff.uncheckedAmount'],
  },
];

export function SignOffFields({ policy: { signOff }, change }: SectionProps): ReactElement {
  return (
    <Settings
      legend="For trades that nobody could check"
      settings={AMOUNT}
      values={signOff}
      onChange={(next) => change({ signOff: next })}
    >
      <Switch
        label="Strict on the command line"
        description={SETTING_MEANINGS['signOff.strict']}
        checked={signOff.strict}
        onChange={({ currentTarget }) => change({ signOff: { ...signOff, strict: currentTarget.checked } })}
      />
    </Settings>
  );
}
