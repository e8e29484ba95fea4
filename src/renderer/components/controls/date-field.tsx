import { TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';

interface DateFieldProps {
  label: string;
  value: string | null | undefined;
  /** Only with a whole date, or with none. */
  onChange(date: string | undefined): void;
  /** Puts the label inside the field, for a toolbar. */
  inline?: boolean;
  error?: string;
  w?: number;
}

function isDate(text: string): boolean {
  const time = Date.parse(text);
  return Number.isFinite(time) && new Date(time).toISOString().slice(0, 10) === text;
}

/** ISO text, as everywhere else: a browser's own date field would follow its locale. */
export function DateField({ label, value, onChange, inline, error, w }: DateFieldProps): ReactElement {
  const [typed, setTyped] = useState<string | null>(null);
  const naming = inline
    ? {
        'aria-label': label,
        leftSection: label,
        leftSectionWidth: 40,
        leftSectionProps: { style: { fontSize: 12 } },
        w: 136,
      }
    : { label, w };
  return (
    <TextInput
      {...naming}
      placeholder="YYYY-MM-DD"
      value={typed ?? value ?? ''}
      error={error ?? (Boolean(typed) && !isDate(typed ?? ''))}
      onBlur={() => setTyped(null)}
      onChange={({ currentTarget: { value: text } }) => {
        setTyped(text);
        if (text === '' || isDate(text)) onChange(text || undefined);
      }}
    />
  );
}
