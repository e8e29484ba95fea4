import { Autocomplete, Button, Fieldset, NativeSelect, Table, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { ThresholdRule, Thresholds } from '../../../engine/risk/policy/policy.ts';
import type { PolicyChoices } from '../../../main/workflows/runs/policy.ts';
import { SETTING_MEANINGS } from '../../../presentation/policy-words.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import { SettingInput, type SettingUnit } from '../../runs/setting-input.tsx';
import {
  DESCRIBED_BELOW,
  RemoveButton,
  type SectionProps,
  type Setting,
  Settings,
  usePolicyChoices,
} from './section.tsx';
import { SignOffFields } from './sign-off-fields.tsx';

const THRESHOLDS: Setting<keyof Thresholds>[] = [
  {
    name: 'tolerance',
    label: 'Tolerance',
    unit: 'percent',
    description: 'Of the independent price. A mark further outside its range is a breach.',
  },
  {
    name: 'toleranceFloor',
    label: 'Floor',
    unit: 'percent',
    description: 'The least tolerance and range limit: of the spot, a cliquet’s notional or a digital’s payout.',
  },
  {
    name: 'toleranceAmount',
    label: 'Tolerance in money',
    unit: 'count',
    optional: true,
    description: 'A position further outside than this is a breach, however small the fraction.',
  },
  {
    name: 'margin',
    label: GLOSSARY.rangeLimit.label,
    unit: 'percent',
    description: SETTING_MEANINGS['thresholds.margin'],
  },
  {
    name: 'marginAmount',
    label: 'Range limit in money',
    unit: 'count',
    optional: true,
    description: 'A position’s range above this raises the alert too.',
  },
];

function ownThresholds(
  section: 'noteThresholds' | 'swapThresholds',
  unit: SettingUnit,
  noun: string,
): Setting<'tolerance' | 'margin'>[] {
  return [
    { name: 'tolerance', label: `${noun} tolerance`, unit, description: SETTING_MEANINGS[`${section}.tolerance`] },
    { name: 'margin', label: `${noun} range limit`, unit, description: SETTING_MEANINGS[`${section}.margin`] },
  ];
}

const NEW_RULE: ThresholdRule = {
  product: null,
  desk: null,
  tolerance: null,
  toleranceFloor: null,
  toleranceAmount: null,
  margin: null,
  marginAmount: null,
};

export function ThresholdFields({ policy, change }: SectionProps): ReactElement {
  const choices = usePolicyChoices();
  const { rules } = policy;
  return (
    <>
      <Settings
        legend="For every trade"
        settings={THRESHOLDS}
        values={policy.thresholds}
        onChange={(thresholds) => change({ thresholds })}
      >
        <SettingInput
          label="Standard errors of noise"
          description="A mark passes within the range widened by this many."
          inputWrapperOrder={DESCRIBED_BELOW}
          unit="plain"
          value={policy.standardErrors}
          onChange={(standardErrors) => change({ standardErrors })}
        />
      </Settings>
      <Settings
        legend="For notes, in place of the percentages above"
        settings={ownThresholds('noteThresholds', 'percent', 'Note')}
        values={policy.noteThresholds}
        onChange={(noteThresholds) => change({ noteThresholds })}
      />
      <Settings
        legend="For variance and volatility swaps, likewise"
        settings={ownThresholds('swapThresholds', 'vol-points', 'Swap')}
        values={policy.swapThresholds}
        onChange={(swapThresholds) => change({ swapThresholds })}
      />
      <SignOffFields policy={policy} change={change} />
      <Fieldset legend="By product and desk" p="xs">
        <Text size="xs" c="dimmed">
          An empty field keeps the figure above. A desk’s rule beats a product’s, and a rule for both beats either. A
          note or a swap takes percentages only from a rule that names its product: of its notional, or as vol points.
        </Text>
        {rules.length > 0 && (
          <Table withRowBorders={false} horizontalSpacing={3} verticalSpacing={2} mt={6} layout="fixed">
            <Table.Thead>
              <Table.Tr>
                <Table.Th w="16%">Product</Table.Th>
                <Table.Th w="17%">Desk</Table.Th>
                {THRESHOLDS.map(({ label }) => (
                  <Table.Th key={label}>{label}</Table.Th>
                ))}
                <Table.Td w={30} />
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {[...rules.keys()].map((index) => (
                <RuleRow
                  key={index}
                  name={`rule ${index + 1}`}
                  rule={rules[index]}
                  choices={choices}
                  onChange={(rule) => change({ rules: rules.with(index, rule) })}
                  onRemove={() => change({ rules: rules.toSpliced(index, 1) })}
                />
              ))}
            </Table.Tbody>
          </Table>
        )}
        <Button variant="default" mt={8} onClick={() => change({ rules: [...rules, NEW_RULE] })}>
          Add a rule
        </Button>
      </Fieldset>
    </>
  );
}

interface RuleRowProps {
  name: string;
  rule: ThresholdRule;
  choices: PolicyChoices;
  onChange(rule: ThresholdRule): void;
  onRemove(): void;
}

function RuleRow({ name, rule, choices, onChange, onRemove }: RuleRowProps): ReactElement {
  return (
    <Table.Tr>
      <Table.Td>
        <NativeSelect
          aria-label={`Product of ${name}`}
          data={[{ value: '', label: 'Any' }, ...choices.products]}
          value={rule.product ?? ''}
          onChange={({ currentTarget }) => onChange({ ...rule, product: currentTarget.value || null })}
        />
      </Table.Td>
      <Table.Td>
        <Autocomplete
          aria-label={`Desk of ${name}`}
          placeholder="Any"
          data={choices.desks}
          value={rule.desk ?? ''}
          onChange={(desk) => onChange({ ...rule, desk: desk || null })}
        />
      </Table.Td>
      {THRESHOLDS.map(({ name: threshold, label, unit }) => (
        <Table.Td key={threshold}>
          <SettingInput
            aria-label={`${label} of ${name}`}
            unit={unit}
            value={rule[threshold]}
            onChange={(value) => onChange({ ...rule, [threshold]: value })}
            onClear={() => onChange({ ...rule, [threshold]: null })}
          />
        </Table.Td>
      ))}
      <Table.Td>
        <RemoveButton name={name} onClick={onRemove} />
      </Table.Td>
    </Table.Tr>
  );
}
