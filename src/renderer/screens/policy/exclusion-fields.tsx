import { Button, Fieldset, Group, MultiSelect, Stack, Text, Textarea } from '@mantine/core';
import type { ReactElement } from 'react';
import { SETTING_MEANINGS } from '../../../presentation/policy-words.ts';
import { RemoveButton, type SectionProps, usePolicyChoices } from './section.tsx';

export function ExclusionFields({ policy: { exclusions }, change }: SectionProps): ReactElement {
  const choices = usePolicyChoices();
  const edit = (index: number, changes: Partial<(typeof exclusions)[number]>): void =>
    change({ exclusions: exclusions.with(index, { ...exclusions[index], ...changes }) });
  return (
    <Fieldset legend="Which models count for which product" p="xs">
      <Stack gap="xs">
        <Text size="xs" c="dimmed">
          {SETTING_MEANINGS.exclusions} Any trade that has yet to start is treated as a forward start too.
        </Text>
        {[...exclusions.entries()].map(([index, { models, products, reason }]) => (
          <Group
            key={index}
            role="group"
            aria-label={`Exclusion ${index + 1}`}
            gap="xs"
            align="flex-start"
            wrap="nowrap"
          >
            <MultiSelect
              label="Leave out"
              flex={4}
              data={choices.models.map(({ value, label }) => ({ value, label }))}
              value={models}
              error={models.length === 0 && 'Choose a model.'}
              onChange={(next) => edit(index, { models: next })}
            />
            <MultiSelect
              label="For"
              flex={3}
              data={choices.products}
              value={products}
              error={products.length === 0 && 'Choose a product.'}
              onChange={(next) => edit(index, { products: next })}
            />
            <Textarea
              label="Reason"
              size="xs"
              flex={4}
              rows={2}
              maxLength={500}
              value={reason}
              error={reason.trim() === '' && 'Say why, for whoever reads the report.'}
              onChange={({ currentTarget }) => edit(index, { reason: currentTarget.value })}
            />
            <RemoveButton
              name={`exclusion ${index + 1}`}
              mt={26}
              onClick={() => change({ exclusions: exclusions.toSpliced(index, 1) })}
            />
          </Group>
        ))}
      </Stack>
      <Button
        variant="default"
        mt={8}
        onClick={() => change({ exclusions: [...exclusions, { models: [], products: [], reason: '' }] })}
      >
        Add an exclusion
      </Button>
    </Fieldset>
  );
}
