import {
  type ComboboxItem,
  type ComboboxLikeRenderOptionInput,
  NumberInput,
  type NumberInputProps,
  Text,
} from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { CalibrationSettings } from '../../engine/calibration/settings.ts';
import type { CalibrationCatalogue, Choice } from '../../main/workflows/calibration/views.ts';

export interface CalibrationFieldsProps {
  catalogue: CalibrationCatalogue;
  value: CalibrationSettings;
  change(changes: Partial<CalibrationSettings>): void;
}

/** Props for a Select or MultiSelect whose options explain themselves. */
export function optionsOf(choices: readonly Choice[]): {
  data: ComboboxItem[];
  renderOption(input: ComboboxLikeRenderOptionInput<ComboboxItem>): ReactElement;
  maxDropdownHeight: number;
} {
  return {
    data: choices.map(({ id, label }) => ({ value: id, label })),
    maxDropdownHeight: 340,
    renderOption: ({ option, checked }) => (
      <div>
        <Text size="sm" fw={checked ? 600 : 400}>
          {checked && '✓ '}
          {option.label}
        </Text>
        <Text size="xs" c="dimmed">
          {choices.find(({ id }) => id === option.value)?.description}
        </Text>
      </div>
    ),
  };
}

interface FigureInputProps extends Omit<NumberInputProps, 'value' | 'onChange'> {
  value: number | undefined;
  /** Undefined while the field holds no number. */
  onChange(value: number | undefined): void;
}

/** Keeps what is being typed, such as "-0.", until the field is left. */
export function FigureInput({ value, onChange, ...input }: FigureInputProps): ReactElement {
  const [draft, setDraft] = useState<string | number | null>(null);
  return (
    <NumberInput
      hideControls
      {...input}
      value={draft ?? value ?? ''}
      onBlur={() => setDraft(null)}
      onChange={(typed) => {
        setDraft(typed);
        onChange(typed === '' || !Number.isFinite(Number(typed)) ? undefined : Number(typed));
      }}
    />
  );
}
