import { Divider, NativeSelect, SimpleGrid, Text, TextInput, type TextInputProps } from '@mantine/core';
import type { ReactElement } from 'react';
import type { TradeCells } from '../../../engine/products/book.ts';
import type { FormField, ProductForm } from '../../../main/workflows/book/catalogue.ts';
import { Term } from '../../components/layout/term.tsx';
import { BasketMembers, membersOf } from './basket-members.tsx';

export type Input = Omit<FormField, 'kind' | 'help'> & { help?: string; kind?: FormField['kind'] | 'date' };

const input = (column: string, label: string, rest: Partial<Input> = {}): Input => ({
  column,
  label,
  whenEmpty: '',
  ...rest,
});

const IDENTITY = [
  input('trade_id', 'Trade id', { whenEmpty: null }),
  input('underlying', 'Underlying', { whenEmpty: null, help: 'For a basket, up to ten, like SPX|DAX.' }),
];

const DATES = [
  input('start_date', 'Start date', { kind: 'date', help: 'Empty: the valuation date. Later: forward starting.' }),
  input('maturity_date', 'Maturity date', { kind: 'date', whenEmpty: null }),
];

const CURRENCY = input('currency', 'Currency', { help: 'The one that it pays in.' });
const JOINT_COLUMNS = ['basket', 'quanto'];
/** `BasketMembers` asks for these, once there are several underlyings. */
const LISTED_COLUMNS = ['start_level', 'weights'];

const UNIT_WORDS = {
  option: { quantity: 'Quantity', markExample: '' },
  notional: { quantity: 'Notional', markExample: ', like 6.5% or 0.065' },
  vega: { quantity: 'Vega notional', markExample: ', in vol points' },
};

function positionInputs({ unit }: ProductForm, isBasket: boolean): Input[] {
  const { quantity, markExample } = UNIT_WORDS[isBasket ? 'notional' : unit];
  return [
    input('quantity', quantity, { help: 'Negative for a short.', whenEmpty: null }),
    input('mark', 'Mark', { help: `The trader’s value of one unit${markExample}.` }),
    input('mark_date', 'Mark date', { kind: 'date' }),
    input('desk', 'Desk'),
    input('trader', 'Trader'),
  ];
}

const LEFT_OVER = [
  input('frequency', 'Frequency', {
    help: 'It stands for the monitoring, the fixings or the periods, where those are empty.',
  }),
  input('annual_coupon', 'Coupon a year', {
    help: 'It is shared among the year’s observations, where the coupon is empty.',
  }),
];

/** What a rejected row's file gave, and could not be put under a term of its product. */
function leftOverInputs(cells: TradeCells): Input[] {
  return LEFT_OVER.filter(({ column }) => column in cells);
}

export function productOf(products: ProductForm[], cells: TradeCells): ProductForm | undefined {
  return products.find(({ id }) => id === cells.product);
}

/** Only what the form shows: terms typed for another product stay out of the trade. */
export function shownCells(product: ProductForm | undefined, cells: TradeCells): TradeCells {
  if (!product) return cells;
  const inputs = [
    ...IDENTITY,
    ...product.fields,
    ...DATES,
    CURRENCY,
    ...positionInputs(product, false),
    ...leftOverInputs(cells),
  ];
  return Object.fromEntries([['product', product.id], ...inputs.map(({ column }) => [column, cells[column] ?? ''])]);
}

interface TradeFormProps {
  products: ProductForm[];
  cells: TradeCells;
  onChange(cells: TradeCells): void;
}

/** Every value is text, read just as a cell of a book file is. */
export function TradeForm({ products, cells, onChange }: TradeFormProps): ReactElement {
  const product = productOf(products, cells);
  const choices = products.map(({ id, label }) => ({ value: id, label }));
  const render = (field: Input): ReactElement => (
    <FieldInput
      key={field.column}
      field={field}
      value={cells[field.column] ?? ''}
      onChange={(text) => onChange({ ...cells, [field.column]: text })}
    />
  );
  const section = (label: string, inputs: Input[]): ReactElement | false =>
    inputs.length > 0 && (
      <>
        <Divider label={label} labelPosition="left" mt={6} />
        <Fields>{inputs.map(render)}</Fields>
      </>
    );
  const takesBasket = product?.fields.some(({ column }) => column === 'basket') ?? false;
  const hasMembers = takesBasket && membersOf(cells).length > 1;
  const fields = (product?.fields ?? []).filter(({ column }) =>
    hasMembers ? !LISTED_COLUMNS.includes(column) : column !== 'weights' || cells.weights,
  );
  const joint = fields.filter(({ column }) => JOINT_COLUMNS.includes(column));
  const terms = fields.filter((field) => !field.past && !joint.includes(field));
  const past = fields.filter((field) => field.past);
  return (
    <>
      <Fields>{[...IDENTITY, input('product', 'Product', { choices, whenEmpty: null })].map(render)}</Fields>
      <Text size="xs" c="dimmed" mt={4}>
        {product?.help ?? 'Choose a product to see its terms.'}
      </Text>
      {product && section('Terms', [...DATES, ...terms, ...leftOverInputs(cells)])}
      {product && section(takesBasket ? 'Basket and currency' : 'Currency paid', [CURRENCY, ...joint.toReversed()])}
      {takesBasket && <BasketMembers cells={cells} onChange={onChange} />}
      {product && section('Position', positionInputs(product, takesBasket && Boolean(cells.basket)))}
      {section('Its past, where the spot history does not give it', past)}
    </>
  );
}

function Fields({ children }: { children: ReactElement[] }): ReactElement {
  return (
    <SimpleGrid cols={3} spacing={8} verticalSpacing={2}>
      {children}
    </SimpleGrid>
  );
}

const FLAG_CHOICES = [
  { value: 'no', label: 'No' },
  { value: 'yes', label: 'Yes' },
];

interface FieldInputProps {
  field: Input;
  value: string;
  onChange(text: string): void;
}

export function FieldInput({ field, value, onChange }: FieldInputProps): ReactElement {
  const { label, help, kind, whenEmpty } = field;
  const shared = { label: help ? <Term hint={help}>{label}</Term> : label, withAsterisk: whenEmpty === null };
  const choices = kind === 'flag' ? FLAG_CHOICES : field.choices;
  if (!choices) {
    const placeholder = kind === 'date' ? 'YYYY-MM-DD' : (whenEmpty ?? '');
    return (
      <TextInput
        {...shared}
        placeholder={placeholder}
        value={value}
        onChange={(event) => onChange(event.currentTarget.value)}
      />
    );
  }
  const shown = value || (whenEmpty ?? '');
  // A rejected row may hold a word that is not among the choices: it must stay in sight.
  const others = [...new Set(whenEmpty === '' ? ['', shown] : [shown])].filter(
    (text) => !choices.some((choice) => choice.value === text),
  );
  const data = [...others.map((text) => ({ value: text, label: text })), ...choices];
  return (
    <NativeSelect {...shared} data={data} value={shown} onChange={(event) => onChange(event.currentTarget.value)} />
  );
}

export function ReasonInput(props: TextInputProps): ReactElement {
  return (
    <TextInput
      label="Reason for the change"
      placeholder="The approver sees it beside the old and the new value"
      maxLength={2000}
      withAsterisk={false}
      {...props}
    />
  );
}
