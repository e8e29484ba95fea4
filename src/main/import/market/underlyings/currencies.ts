import { InputError } from '../../../../engine/errors.ts';
import { headerWords } from '../../table/header.ts';
import { placeOf } from '../../table/sheet.ts';
import type { Recognised } from '../layouts/recognise.ts';
import { askAmong } from '../questions.ts';
import { withTable } from './split.ts';
import { partsByColumn } from './table-parts.ts';

/** That of one underlying's quotes, where they name just one. */
export function currencyOf(tables: readonly Recognised[]): string | undefined {
  const quotes = tables.filter(({ layout }) => layout.kind === 'quotes');
  const names = new Set(
    quotes.flatMap(({ table }) => partsByColumn(table, 'currency').parts.map(({ name }) => name.toUpperCase())),
  );
  return names.size === 1 ? [...names][0] : undefined;
}

/** Of the curves, those that can discount an underlying in `currency`. `all` are the currencies of the whole import. */
export function curvesInCurrency(
  curves: readonly Recognised[],
  currency: string | undefined,
  all: readonly string[],
): Recognised[] {
  const parts = curves.flatMap((reading): { reading: Recognised; currency?: string }[] => {
    const { table, options } = reading;
    const own = partsByColumn(table, 'currency').parts;
    if (own.length > 0) {
      return own.map((part) => ({
        reading: withTable(reading, part.table, options.underlying),
        currency: part.name.toUpperCase(),
      }));
    }
    if (all.length <= 1) return [{ reading }];
    const words = [table.sheet.name, table.sheet.file].map(headerWords).join(' ').toUpperCase().split(' ');
    const named = all.filter((each) => words.includes(each));
    if (named.length === 1) return [{ reading, currency: named[0] }];
    throw new InputError(
      `${placeOf(table.sheet)} names no currency, and the quotes are in ${all.join(' and ')}. Give it a column "currency", or import one underlying at a time.`,
    );
  });
  const offered = [...new Set(parts.flatMap((part) => part.currency ?? []))];
  if (offered.length === 1 && all.length <= 1) {
    const [{ reading }] = parts;
    if (currency && currency !== offered[0]) {
      reading.note(
        'curve-currency',
        'warning',
        `${placeOf(reading.table.sheet)} is a curve in ${offered[0]}, and the quotes are in ${currency}.`,
      );
    }
    return parts.map((part) => part.reading);
  }
  const wanted = currency ?? offered.find((each) => each === curves[0].options.curveName?.toUpperCase());
  if (!wanted && offered.length > 0) {
    throw askAmong(
      'curveName',
      `${placeOf(curves[0].table.sheet)}: the curves are in ${offered.join(' and ')}, and no quotes say which is needed.`,
      offered,
    );
  }
  return parts.filter((part) => part.currency === undefined || part.currency === wanted).map(({ reading }) => reading);
}
