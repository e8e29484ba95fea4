import { NativeSelect, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { labelOfColumn } from '../../../common/book-words.ts';
import { formatCount, formatSome } from '../../../common/format.ts';
import type { TradeRow } from '../../../main/workflows/book/trade-rows.ts';
import { call } from '../../api/connection.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { type FieldReader, FormDialog } from '../sign-off/form-dialog.tsx';
import { FieldInput, type Input, ReasonInput } from './trade-form.tsx';

const HEADER_COLUMNS = [
  'underlying',
  'currency',
  'start_date',
  'maturity_date',
  'quantity',
  'mark',
  'mark_date',
  'desk',
  'trader',
];

interface BulkEditDialogProps {
  book: string;
  /** The version in which the trades were chosen. */
  basedOn: number;
  trades: TradeRow[];
  onClose(): void;
}

/** Sets one field of all the chosen trades. It offers the fields that each of them has. */
export function BulkEditDialog({ book, basedOn, trades, onClose }: BulkEditDialogProps): ReactElement {
  const products = useApiQuery('books.catalogue', {}, { settled: true }).data?.products ?? [];
  const [version] = useState(basedOn);
  const own = products.filter(({ id }) => trades.some(({ product }) => product === id));
  const terms = (own.at(0)?.fields ?? []).filter(({ column }) =>
    own.every(({ fields }) => fields.some((each) => each.column === column)),
  );
  const inputs: Input[] = [
    ...terms.map((field) => ({ ...field, whenEmpty: '' })),
    {
      column: 'product',
      label: 'Product',
      whenEmpty: '',
      choices: products.map(({ id, label }) => ({ value: id, label })),
    },
    ...HEADER_COLUMNS.map(
      (column): Input => ({
        column,
        label: labelOfColumn(column),
        whenEmpty: '',
        kind: column.endsWith('_date') ? 'date' : undefined,
      }),
    ),
  ];
  const [column, setColumn] = useState('');
  const [value, setValue] = useState('');
  const input = inputs.find((each) => each.column === column);
  const ids = trades.map(({ id }) => id);
  const submit = (field: FieldReader): Promise<unknown> =>
    call('books.repair', { book, basedOn: version, trades: ids, set: { [column]: value }, reason: field('reason') });
  return (
    <FormDialog
      title={`Change ${formatCount(ids.length, 'trade')}`}
      submitLabel="Save to the book"
      onSubmit={submit}
      onClose={onClose}
    >
      <Text size="xs">{formatSome(ids, 12)}. An empty value clears the field.</Text>
      <NativeSelect
        label="Field"
        required
        data-autofocus
        data={[{ value: '', label: 'Choose…' }, ...inputs.map((each) => ({ value: each.column, label: each.label }))]}
        value={column}
        onChange={(event) => {
          setColumn(event.currentTarget.value);
          setValue('');
        }}
      />
      {input ? (
        <FieldInput field={{ ...input, label: 'New value' }} value={value} onChange={setValue} />
      ) : (
        <TextInput label="New value" disabled />
      )}
      <ReasonInput name="reason" required />
    </FormDialog>
  );
}
