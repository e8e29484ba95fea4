import { Fieldset, Radio, SimpleGrid, Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Basis, Policy } from '../../../engine/risk/policy/policy.ts';
import { BASIS_CHOICES, SETTING_MEANINGS } from '../../../presentation/policy-words.ts';
import { AdmissionFields } from './admission-fields.tsx';
import { BasketFields } from './basket-fields.tsx';
import { ExclusionFields } from './exclusion-fields.tsx';
import { type SectionProps, type Setting, Settings } from './section.tsx';

const ANCHORING: Setting<Exclude<keyof Policy['anchoring'], 'always'>>[] = [
  {
    name: 'halfSpread',
    label: 'Assumed half-spread',
    unit: 'vol-points',
    description: SETTING_MEANINGS['anchoring.halfSpread'],
  },
  {
    name: 'fullSample',
    label: 'Effective paths, to count in full',
    unit: 'percent',
    description: SETTING_MEANINGS['anchoring.fullSample'],
  },
  {
    name: 'leastSample',
    label: 'Effective paths, to count at all',
    unit: 'percent',
    description: SETTING_MEANINGS['anchoring.leastSample'],
  },
];

export function BasisFields(section: SectionProps): ReactElement {
  const { policy, change } = section;
  const { basis, anchoring } = policy;
  return (
    <>
      <Fieldset legend="What verdicts and reserves rest on" p="xs">
        <Radio.Group aria-label="Basis" value={basis} onChange={(next) => change({ basis: next as Basis })}>
          <SimpleGrid cols={2} spacing="sm">
            {Object.entries(BASIS_CHOICES).map(([value, choice]) => (
              <Radio key={value} value={value} size="xs" {...choice} />
            ))}
          </SimpleGrid>
        </Radio.Group>
        {basis === 'fitted' && (
          <Switch
            mt="sm"
            label="Work out anchored prices as well"
            description={SETTING_MEANINGS['anchoring.always']}
            checked={anchoring.always}
            onChange={({ currentTarget }) => change({ anchoring: { ...anchoring, always: currentTarget.checked } })}
          />
        )}
      </Fieldset>
      <Settings
        legend={basis === 'market' ? 'Anchoring' : 'Anchoring (these decide nothing on the fitted basis)'}
        settings={ANCHORING}
        values={anchoring}
        onChange={(next) => change({ anchoring: next })}
      />
      <AdmissionFields {...section} />
      <ExclusionFields {...section} />
      <BasketFields {...section} />
    </>
  );
}
