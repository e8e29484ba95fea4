import { ActionIcon, Fieldset, SimpleGrid } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import type { ReactElement, ReactNode } from 'react';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import type { PolicyChoices } from '../../../main/workflows/runs/policy.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { SettingInput, type SettingUnit } from '../../runs/setting-input.tsx';

export interface SectionProps {
  policy: Policy;
  change(changes: Partial<Policy>): void;
}

export interface Setting<Name extends string> {
  name: Name;
  label: string;
  description: string;
  unit: SettingUnit;
  /** It may be left empty. */
  optional?: boolean;
}

/** Descriptions go under their fields, so that the fields of a row line up. */
export const DESCRIBED_BELOW: ('label' | 'input' | 'description')[] = ['label', 'input', 'description'];

interface SettingsProps<Name extends string, Values> {
  legend: string;
  settings: readonly Setting<Name>[];
  values: Values;
  onChange(values: Values): void;
  /** Further fields, after these. */
  children?: ReactNode;
}

export function Settings<Name extends string, Values extends Record<Name, number | null>>({
  legend,
  settings,
  values,
  onChange,
  children,
}: SettingsProps<Name, Values>): ReactElement {
  return (
    <Fieldset legend={legend} p="xs">
      <SimpleGrid cols={3} spacing="sm" verticalSpacing="sm">
        {settings.map(({ name, optional, ...field }) => (
          <SettingInput
            key={name}
            {...field}
            inputWrapperOrder={DESCRIBED_BELOW}
            placeholder={optional ? 'None' : undefined}
            value={values[name]}
            onChange={(value) => onChange({ ...values, [name]: value })}
            onClear={optional ? () => onChange({ ...values, [name]: null }) : undefined}
          />
        ))}
        {children}
      </SimpleGrid>
    </Fieldset>
  );
}

export function usePolicyChoices(): PolicyChoices {
  return useApiQuery('policy.choices', {}).data ?? { products: [], models: [], functionals: [], desks: [] };
}

export function RemoveButton({ name, ...button }: { name: string; mt?: number; onClick(): void }): ReactElement {
  return (
    <ActionIcon variant="subtle" color="gray" aria-label={`Remove ${name}`} {...button}>
      <IconTrash size={15} />
    </ActionIcon>
  );
}

export function currencyCodeOf(text: string): string {
  return text.trim().toUpperCase();
}
