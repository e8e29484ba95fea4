import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Cell } from '../../../engine/calibration/cell.ts';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import { DESCRIBED_BELOW, type SectionProps, type Setting, Settings } from './section.tsx';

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
];

const nameOf = ({ model, functional, procedure }: Cell): string => `${model} · ${functional} · ${procedure}`;

export function AdmissionFields({ policy, change }: SectionProps): ReactElement {
  const { calibration, referenceCell } = policy;
  const grid = calibration.models.flatMap((model) =>
    calibration.functionals.flatMap((functional) =>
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
        description="What a mark’s difference is measured from."
        inputWrapperOrder={DESCRIBED_BELOW}
        data={[{ value: '', label: 'Median of the admitted cells' }, ...cells.keys()]}
        value={referenceCell ? nameOf(referenceCell) : ''}
        onChange={({ currentTarget }) => change({ referenceCell: cells.get(currentTarget.value) ?? null })}
      />
    </Settings>
  );
}
