import { InputError } from '../../../../engine/errors.ts';
import { currencyNamed } from '../../../../engine/market/currencies.ts';
import { headerWords } from '../../table/header.ts';
import { placeOf } from '../../table/sheet.ts';
import type { Recognised } from '../layouts/recognise.ts';
import { askAmong } from '../questions.ts';
import { withTable } from './split.ts';
import { partsByColumn } from './table-parts.ts';

/** Words of a file's name that give its curve's currency. Codes such as ALL and TOP are left out, being words too. */
const CURRENCY_WORDS = new Map(
  Object.entries({
    USD: 'usd sofr',
    EUR: 'eur estr euribor eonia',
    GBP: 'gbp sonia',
    CHF: 'chf saron',
    JPY: 'jpy tona tonar',
    HKD: 'hkd hibor',
    ...Object.fromEntries(
      'AUD CAD CNY DKK INR KRW NOK NZD SEK SGD'.split(' ').map((code) => [code, code.toLowerCase()]),
    ),
  }).flatMap(([currency, words]) => words.split(' ').map((word) => [word, currency])),
);

/** That of one underlying's quotes, where they name just one, and the file that names it. */
export function currencyOfQuotes(tables: readonly Recognised[]): { currency: string; source: number } | undefined {
  const named = tables
    .filter(({ layout }) => layout.kind === 'quotes')
    .flatMap((reading) =>
      partsByColumn(reading.table, 'currency').parts.map(({ name }) => ({ name, code: currencyNamed(name), reading })),
    );
  if (named.length === 0) return undefined;
  const [{ code, reading }] = named;
  if (code && named.every((each) => each.code === code)) return { currency: code, source: reading.source };
  const names = [...new Set(named.map(({ name }) => `"${name}"`))].slice(0, 5).join(' and ');
  const message = `${placeOf(reading.table.sheet)} gives the currency as ${names}, not as one code such as EUR, so none is kept.`;
  reading.note('unknown-currency', 'warning', message);
  return undefined;
}

/** A table's curves, each with the currency that its column gives, or else the name of its sheet or file. */
export function curvesByCurrency(reading: Recognised): { reading: Recognised; currency?: string }[] {
  const { table, options } = reading;
  const { parts } = partsByColumn(table, 'currency');
  if (parts.length > 0) {
    // "USD-SOFR" is the curve of USD, unless the table has another.
    const codes = parts.map(({ name }) => currencyNamed(name.split(/[ _-]/)[0]));
    const onlyCode = (at: number): string | undefined =>
      codes.indexOf(codes[at]) === codes.lastIndexOf(codes[at]) ? codes[at] : undefined;
    return parts.map((part, at) => ({
      reading: withTable(reading, part.table, options.underlying),
      currency: currencyNamed(part.name) ?? onlyCode(at) ?? part.name.toUpperCase(),
    }));
  }
  const words = [table.sheet.name, table.sheet.file].map(headerWords).join(' ').split(' ');
  const named = [...new Set(words.flatMap((word) => CURRENCY_WORDS.get(word) ?? []))];
  return [{ reading, currency: named.length === 1 ? named[0] : undefined }];
}

export function isOfCurrencies(table: Recognised): boolean {
  return table.layout.kind === 'curve' && curvesByCurrency(table).every(({ currency }) => currency);
}

/** Of the curves, those that can discount an underlying in `currency`. `all` are the currencies of the whole import. */
export function curvesInCurrency(
  curves: readonly Recognised[],
  currency: string | undefined,
  all: readonly string[],
): Recognised[] {
  const parts = curves.flatMap(curvesByCurrency);
  const unnamed = parts.find((part) => part.currency === undefined);
  if (unnamed && all.length > 1) {
    throw new InputError(
      `${placeOf(unnamed.reading.table.sheet)} names no currency, and the quotes are in ${all.join(' and ')}. Give it a column "currency", or import one underlying at a time.`,
    );
  }
  const offered = [...new Set(parts.flatMap((part) => part.currency ?? []))];
  const chosen = offered.find((each) => each === curves[0].options.curveName?.toUpperCase());
  const wanted = currency ?? chosen ?? (new Set([...offered, ...all]).size === 1 ? offered[0] : undefined);
  if (!wanted && offered.length > 1) {
    throw askAmong(
      'curveName',
      `${placeOf(curves[0].table.sheet)}: the curves are in ${offered.join(' and ')}, and no quotes say which is needed.`,
      offered,
    );
  }
  return parts.filter((part) => part.currency === undefined || part.currency === wanted).map(({ reading }) => reading);
}
