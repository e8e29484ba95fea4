import type { NumberInputProps } from '@mantine/core';
import type { ReactElement } from 'react';
import { FigureInput } from '../calibration/fields.tsx';

const UNITS = {
  percent: { scale: 100, sign: '%' },
  'vol-points': { scale: 100, sign: 'pts' },
  count: { scale: 1, sign: '' },
  plain: { scale: 1, sign: '' },
};

export type SettingUnit = keyof typeof UNITS;

interface SettingInputProps extends Omit<NumberInputProps, 'value' | 'onChange'> {
  unit: SettingUnit;
  value: number | null;
  onChange(value: number): void;
  /** Given, the field may be left empty. Otherwise an emptied field keeps its last figure. */
  onClear?(): void;
}

/** 7% must be stored as 0.07, not as 0.07000000000000001. */
const tidy = (value: number): number => Number(value.toPrecision(14));

/** A setting that is stored as a decimal and typed in its everyday unit. */
export function SettingInput({ unit, value, onChange, onClear, ...input }: SettingInputProps): ReactElement {
  const { scale, sign } = UNITS[unit];
  return (
    <FigureInput
      allowNegative={false}
      allowDecimal={unit !== 'count'}
      // A comma either groups digits or is a decimal point: in a rate typed as 0,92 it must not vanish.
      allowedDecimalSeparators={unit === 'count' ? ['.'] : ['.', ',']}
      thousandSeparator={unit === 'count' && ','}
      rightSection={sign}
      rightSectionPointerEvents="none"
      rightSectionProps={{ style: { color: 'var(--muted)', fontSize: 11 } }}
      {...input}
      value={value === null ? undefined : tidy(value * scale)}
      onChange={(typed) => (typed === undefined ? onClear?.() : onChange(tidy(typed / scale)))}
    />
  );
}
