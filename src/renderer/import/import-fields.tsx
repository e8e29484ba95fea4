import { Autocomplete, FileInput, MultiSelect, NativeSelect, NumberInput, SimpleGrid, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import type { MarketOptions } from '../../main/import/market/options.ts';
import type { ImportChoices } from '../../main/workflows/market/preview-market.ts';
import { DateField } from '../components/controls/date-field.tsx';

interface ImportFieldsProps {
  options: MarketOptions;
  choices: ImportChoices;
  /** The option that the reader is asking for. */
  needed?: string;
  /** Of the workbook in view. */
  sheets: string[];
  curve: File | null;
  onChange: (changes: MarketOptions) => void;
  onCurve: (file: File | null) => void;
}

/** The options that have a field here. Other questions are answered where they are asked. */
export const FIELD_LABELS: Record<string, string> = {
  underlying: 'Underlying',
  date: 'Quote date',
  spot: 'Spot',
  rate: 'Flat rate (%)',
  expiry: 'Expiry',
};

function scaled(value: number | string, scale: number): number | undefined {
  const number = Number.parseFloat(String(value));
  return Number.isFinite(number) ? Number((number / scale).toPrecision(15)) : undefined;
}

/** What the files may lack. A field left empty means "as the files say or imply". */
export function ImportFields({
  options,
  choices,
  needed,
  sheets,
  curve,
  onChange,
  onCurve,
}: ImportFieldsProps): ReactElement {
  const named = (option: string): { label: string; placeholder?: string; error?: string } => ({
    label: FIELD_LABELS[option],
    placeholder: needed === option ? undefined : 'From the file',
    error: needed === option ? 'Needed' : undefined,
  });
  const percent = { hideControls: true, min: -99, max: 99, allowedDecimalSeparators: ['.', ','] };
  return (
    <Stack gap={8}>
      <Autocomplete
        {...named('underlying')}
        data={choices.underlyings}
        maxLength={100}
        defaultValue={options.underlying}
        onChange={(name) => onChange({ underlying: name.trim() || undefined })}
      />
      <SimpleGrid cols={2} spacing={8} verticalSpacing={8}>
        <DateField {...named('date')} value={options.date} onChange={(date) => onChange({ date })} />
        <NumberInput
          {...named('spot')}
          hideControls
          allowNegative={false}
          onChange={(spot) => onChange({ spot: scaled(spot, 1) || undefined })}
        />
        <NumberInput
          {...named('rate')}
          {...percent}
          disabled={curve !== null}
          onChange={(rate) => onChange({ rate: scaled(rate, 100) })}
        />
        <NumberInput
          label="Dividend yield (%)"
          {...percent}
          placeholder="From the file"
          onChange={(value) => onChange({ dividendYield: scaled(value, 100) })}
        />
      </SimpleGrid>
      <FileInput
        label="Rate curve"
        placeholder="Choose a file"
        clearable
        clearButtonProps={{ 'aria-label': 'Remove the curve' }}
        fileInputProps={{ 'aria-label': 'Curve file' }}
        value={curve}
        onChange={onCurve}
      />
      {(sheets.length > 1 || options.sheet) && (
        <MultiSelect
          label="Sheets"
          placeholder={options.sheet ? undefined : 'All that belong together'}
          data={sheets}
          value={[options.sheet ?? []].flat()}
          onChange={(names) => onChange({ sheet: names.length > 0 ? names : undefined })}
        />
      )}
      {(needed === 'expiry' || options.expiry) && (
        <DateField {...named('expiry')} value={options.expiry} onChange={(expiry) => onChange({ expiry })} />
      )}
      <Autocomplete
        label="Volatility index of"
        description="For the VIX and its like: the underlying it measures"
        data={choices.underlyings}
        maxLength={100}
        onChange={(name) => onChange({ indexOf: name.trim() || undefined })}
      />
      {choices.mappings.length > 0 && (
        <NativeSelect
          label="Saved mapping"
          data={[{ value: '', label: 'Automatic' }, ...choices.mappings]}
          value={options.mapping ?? ''}
          onChange={({ target }) => onChange({ mapping: target.value || undefined, columns: undefined })}
        />
      )}
    </Stack>
  );
}
