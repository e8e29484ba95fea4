import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Cell } from '../../../engine/calibration/cell.ts';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import { SETTING_MEANINGS } from '../../../presentation/policy-words.ts';
import { DESCRIBED_BELOW, type SectionProps, type Setting, Settings, usePolicyChoices } from './section.tsx';

const ADMISSION: Setting<keyof Policy['admission']>[] = [
  {
    name: 'error',
    label: 'Admit a fit within',
    unit: 'vol-points',
    description: 'A model that misses the quotes by no more vol points counts toward ranges.',
  },
  {
    name: 'multipleOfBest',
    label: 'Or within, times the best',
    unit: 'plain',
    description: 'So does one within this multiple of the best model’s error.',
  },
  { name: 'fade', label: 'Then fade out over', unit: 'percent', description: SETTING_MEANINGS['admission.fade'] },
];

const nameOf = ({ model, functional, procedure }: Cell): string => `${model} · ${functional} · ${procedure}`;

export function AdmissionFields({ policy, change }: SectionProps): ReactElement {
  const { calibration, referenceCell } = policy;
  const { models } = usePolicyChoices();
  const grid = calibration.models.flatMap((model) =>
    models.some(({ value, isDerived }) => value === model && isDerived)
      ? { model, functional: 'exact', procedure: 'full' }
      : calibration.functionals.flatMap((functional) =>
          calibration.procedures.map((procedure) => ({ model, functional, procedure })),
        ),
  );
  const cells = new Map([...grid, ...(referenceCell ? [referenceCell] : [])].map((cell) => [nameOf(cell), cell]));
  return (
    <Settings
      legend="Which cells count"
      settings={ADMISSION}
      values={policy.admission}
      onChange={(admission) => change({ admission })}
    >
      <NativeSelect
        label="Independent price"
        description={SETTING_MEANINGS.referenceCell}
        inputWrapperOrder={DESCRIBED_BELOW}
        data={[
          { value: '', label: `${policy.basis === 'market' ? 'Middle' : 'Median'} of the cells that count` },
          ...cells.keys(),
        ]}
        value={referenceCell ? nameOf(referenceCell) : ''}
        onChange={({ currentTarget }) => change({ referenceCell: cells.get(currentTarget.value) ?? null })}
      />
    </Settings>
  );
}
