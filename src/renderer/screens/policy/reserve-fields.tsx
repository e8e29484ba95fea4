import { Button, Fieldset, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import { SettingInput } from '../../runs/setting-input.tsx';
import { BookedReserveFields } from './booked-reserve-fields.tsx';
import {
  currencyCodeOf,
  DESCRIBED_BELOW,
  RemoveButton,
  type SectionProps,
  type Setting,
  Settings,
} from './section.tsx';

type Prudence = Policy['prudence'];
type ChoiceName = 'method' | 'fairValue' | 'netting';

const FIGURES: Setting<'confidence' | 'aggregationFactor'>[] = [
  {
    name: 'confidence',
    label: 'Confidence',
    unit: 'percent',
    description: 'That the position could be exited at its prudent value or better.',
  },
  {
    name: 'aggregationFactor',
    label: 'Aggregation factor α',
    unit: 'percent',
    description: 'The allowance for diversification, in both methods.',
  },
];

const CHOICES: {
  [Name in ChoiceName]: { label: string; description: string; values: Record<Prudence[Name], string> };
} = {
  method: {
    label: 'Headline method',
    description: 'Both are always computed and reported.',
    values: { method1: GLOSSARY.method1.label, method2: GLOSSARY.method2.label },
  },
  fairValue: {
    label: 'Fair value',
    description: 'A trade with no mark always takes the independent price.',
    values: { mark: 'The mark', independent: 'The independent price' },
  },
  netting: {
    label: 'One exposure for each',
    description: GLOSSARY.exposure.hint,
    values: {
      'underlying-product': 'Underlying and product',
      'underlying-desk': 'Underlying and desk',
      underlying: 'Underlying',
    },
  },
};

export function ReserveFields({ policy: { prudence, currencies }, change }: SectionProps): ReactElement {
  return (
    <>
      <Settings
        legend="How the reserve is set"
        settings={FIGURES}
        values={prudence}
        onChange={(next) => change({ prudence: next })}
      >
        {Object.entries(CHOICES).map(([name, { values, ...field }]) => (
          <NativeSelect
            key={name}
            {...field}
            inputWrapperOrder={DESCRIBED_BELOW}
            data={Object.entries(values).map(([value, label]) => ({ value, label }))}
            value={prudence[name as ChoiceName]}
            onChange={({ currentTarget }) => change({ prudence: { ...prudence, [name]: currentTarget.value } })}
          />
        ))}
      </Settings>
      <BookedReserveFields
        value={prudence.bookedReserves}
        onChange={(bookedReserves) => change({ prudence: { ...prudence, bookedReserves } })}
      />
      <CurrencyFields value={currencies} onChange={(next) => change({ currencies: next })} />
    </>
  );
}

interface CurrencyFieldsProps {
  value: Policy['currencies'];
  onChange(value: Policy['currencies']): void;
}

function CurrencyFields({ value: { reporting, rates }, onChange }: CurrencyFieldsProps): ReactElement {
  const [added, setAdded] = useState('');
  const setRate = (currency: string, rate: number): void =>
    onChange({ reporting, rates: { ...rates, [currency]: rate } });
  const remove = (currency: string): void => {
    const { [currency]: _removed, ...rest } = rates;
    onChange({ reporting, rates: rest });
  };
  const add = (): void => {
    // Zero cannot be saved, so a rate that was never typed is not mistaken for parity.
    setRate(added, 0);
    setAdded('');
  };
  return (
    <Fieldset legend="Currencies" p="xs">
      <Stack gap="xs" align="flex-start">
        <Text size="xs" c="dimmed">
          Totals stay within a currency unless it has a rate here.
        </Text>
        <TextInput
          label="Reporting currency"
          placeholder="None"
          w={160}
          value={reporting ?? ''}
          onChange={({ currentTarget }) => onChange({ reporting: currencyCodeOf(currentTarget.value) || null, rates })}
        />
        {Object.entries(rates).map(([currency, rate]) => (
          <Group key={currency} gap="xs" align="flex-end">
            <SettingInput
              label={`${reporting ?? 'Units'} for one ${currency}`}
              unit="plain"
              w={160}
              value={rate || null}
              onChange={(next) => setRate(currency, next)}
            />
            <RemoveButton name={currency} onClick={() => remove(currency)} />
          </Group>
        ))}
        <Group gap="xs" align="flex-end">
          <TextInput
            label="Another currency"
            w={160}
            disabled={reporting === null}
            value={added}
            onChange={({ currentTarget }) => setAdded(currencyCodeOf(currentTarget.value))}
          />
          <Button variant="default" disabled={!added || added === reporting || added in rates} onClick={add}>
            Add its rate
          </Button>
        </Group>
      </Stack>
    </Fieldset>
  );
}
