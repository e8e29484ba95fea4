import { Button, Fieldset, Group, Stack, Text, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import { SETTING_MEANINGS } from '../../../presentation/policy-words.ts';
import { SettingInput } from '../../runs/setting-input.tsx';
import { currencyCodeOf, RemoveButton } from './section.tsx';

type BookedReserves = Policy['prudence']['bookedReserves'];

interface BookedReserveFieldsProps {
  value: BookedReserves;
  onChange(value: BookedReserves): void;
}

export function BookedReserveFields({ value, onChange }: BookedReserveFieldsProps): ReactElement {
  return (
    <Fieldset legend="Booked reserves" p="xs">
      <Stack gap="xs" align="flex-start">
        <Text size="xs" c="dimmed">
          {SETTING_MEANINGS['prudence.bookedReserves']} They apply to every book that is validated here. An amount with
          no currency is deducted only where the book has a single total.
        </Text>
        {[...value.entries()].map(([index, { amount, currency }]) => (
          <Group key={index} role="group" aria-label={`Booked reserve ${index + 1}`} gap="xs" align="flex-end">
            <SettingInput
              label="Amount"
              unit="count"
              w={160}
              value={amount || null}
              onChange={(next) => onChange(value.with(index, { amount: next, currency }))}
            />
            <TextInput
              label="Currency"
              placeholder="The book’s"
              w={160}
              value={currency ?? ''}
              onChange={({ currentTarget }) =>
                onChange(value.with(index, { amount, currency: currencyCodeOf(currentTarget.value) || null }))
              }
            />
            <RemoveButton name={`booked reserve ${index + 1}`} onClick={() => onChange(value.toSpliced(index, 1))} />
          </Group>
        ))}
        <Button variant="default" onClick={() => onChange([...value, { amount: 0, currency: null }])}>
          Add a booked reserve
        </Button>
      </Stack>
    </Fieldset>
  );
}
