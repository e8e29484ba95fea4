import type { OptionType } from '../../../../engine/market/surface.ts';

/** What can be quoted for each option. In a chain with calls and puts side by side, each comes once a side. */
const QUOTE_FIELDS = {
  price: 'Price',
  bid: 'Bid price',
  ask: 'Ask price',
  last: 'Last trade',
  vol: 'Implied vol',
  'bid-vol': 'Bid vol',
  'ask-vol': 'Ask vol',
  symbol: 'Symbol',
} as const;

const ROW_FIELDS = {
  date: 'Quote date',
  day: 'Date: day',
  month: 'Date: month',
  year: 'Date: year',
  'trade-time': 'Last trade or update',
  expiry: 'Expiry or tenor',
  days: 'Days to expiry',
  months: 'Months to expiry',
  years: 'Years to expiry',
  'expiry-day': 'Expiry: day',
  'expiry-month': 'Expiry: month',
  'expiry-year': 'Expiry: year',
  strike: 'Strike',
  moneyness: 'Moneyness',
  delta: 'Delta, in place of a strike',
  'option-type': 'Call or put',
  'quote-side': 'Bid, mid or ask',
  spot: 'Spot',
  'spot-bid': 'Spot bid',
  'spot-ask': 'Spot ask',
  'adjusted-spot': 'Adjusted spot',
  forward: 'Forward',
  rate: 'Interest rate',
  'rate-type': 'Kind of rate',
  discount: 'Discount factor',
  'dividend-yield': 'Dividend yield',
  underlying: 'Underlying',
  currency: 'Currency',
  root: 'Contract root',
  'contract-size': 'Contract size',
  'exercise-style': 'Exercise style',
  synthetic: 'Synthetic flag',
} as const;

/** Of dividends, correlations and FX vols. */
const RECORD_FIELDS = {
  'ex-date': 'Ex-date',
  dividend: 'Dividend',
  'proportional-dividend': 'Proportional dividend',
  'dividend-kind': 'Kind of dividend',
  first: 'First name',
  second: 'Second name',
  correlation: 'Correlation',
  low: 'Low correlation',
  high: 'High correlation',
  pair: 'Currency pair',
} as const;

export type RecordField = keyof typeof RECORD_FIELDS;
export type QuoteField = keyof typeof QUOTE_FIELDS;
export type FieldId = QuoteField | keyof typeof ROW_FIELDS | RecordField;

/** What a column means. */
export interface ColumnRole {
  field: FieldId;
  side?: OptionType;
}

export function isQuoteField(field: FieldId): field is QuoteField {
  return Object.hasOwn(QUOTE_FIELDS, field);
}

/** As a mapping spells it: `strike`, `put-bid`. */
export function roleName({ field, side }: ColumnRole): string {
  return side ? `${side}-${field}` : field;
}

function rolesOf(fields: Record<string, string>, group: string, side?: OptionType): RoleChoice[] {
  return Object.entries(fields).map(([field, label]) => ({
    role: { field: field as FieldId, side },
    label: side ? `${side === 'call' ? 'Call' : 'Put'} ${label.toLowerCase()}` : label,
    group,
  }));
}

export interface RoleChoice {
  role: ColumnRole;
  label: string;
  group: string;
}

export const ROLES: readonly RoleChoice[] = [
  ...rolesOf(ROW_FIELDS, 'Terms and market'),
  ...rolesOf(RECORD_FIELDS, 'Dividends, correlations and FX vols'),
  ...rolesOf(QUOTE_FIELDS, 'A row an option'),
  ...rolesOf(QUOTE_FIELDS, 'Calls beside puts', 'call'),
  ...rolesOf(QUOTE_FIELDS, 'Calls beside puts', 'put'),
];
