import { NativeSelect, Stack, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import { capitalised } from '../../common/format.ts';
import type { MarketOptions } from '../../main/import/market/options.ts';
import type { ImportChoices } from '../../main/workflows/market/preview-market.ts';

interface ConventionFieldsProps {
  options: MarketOptions;
  choices: ImportChoices;
  onChange: (changes: MarketOptions) => void;
}

const TABLE_CONVENTIONS: ImportChoices['conventions'] = [
  {
    option: 'decimal',
    about: 'the decimal mark, where the figures leave it open',
    values: [
      { value: 'point', label: '1,250.5' },
      { value: 'comma', label: '1.250,5' },
    ],
  },
  {
    option: 'dateOrder',
    about: 'the order in dates such as 03/04/2024',
    values: [
      { value: 'dmy', label: 'day first' },
      { value: 'mdy', label: 'month first' },
      { value: 'ymd', label: 'year first' },
    ],
  },
];

const TEXT_CONVENTIONS = {
  symbol: 'Of several underlyings, the one to read',
  curveName: 'Of several curves, the one to read',
  callWord: 'The word for a call',
  encoding: 'The code page',
};

/** Every answer that the reader can ask for, so that one given by mistake can be changed, and a detection overruled. */
export function ConventionFields({ options, choices, onChange }: ConventionFieldsProps): ReactElement {
  const answers: Record<string, unknown> = options;
  return (
    <details>
      <summary style={{ cursor: 'pointer', fontSize: 12, fontWeight: 600 }}>Units and conventions</summary>
      <Stack gap={8} mt={8}>
        {[...choices.conventions, ...TABLE_CONVENTIONS].map(({ option, about, values }) => (
          <NativeSelect
            key={option}
            label={capitalised(about)}
            data={[
              { value: '', label: 'Detect' },
              ...values.map(({ value, label }) => ({ value, label: label === value ? value : `${value}: ${label}` })),
            ]}
            value={String(answers[option] ?? '')}
            onChange={({ target }) => onChange({ [option]: target.value || undefined })}
          />
        ))}
        {Object.entries(TEXT_CONVENTIONS).map(([option, label]) => (
          <TextInput
            key={option}
            label={label}
            placeholder="Detect"
            value={String(answers[option] ?? '')}
            onChange={({ target }) => onChange({ [option]: target.value.trimStart() || undefined })}
          />
        ))}
      </Stack>
    </details>
  );
}
