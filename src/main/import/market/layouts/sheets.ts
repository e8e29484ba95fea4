import { InputError } from '../../../../engine/errors.ts';
import { QuestionError } from '../../table/question.ts';
import type { Sheet } from '../../table/sheet.ts';
import { headerSignature } from '../columns/mapping.ts';
import { datesIn } from '../dates/hints.ts';
import type { MarketOptions } from '../options.ts';
import { askAmong } from '../questions.ts';
import { hasAny } from '../table.ts';
import { isOfCurrencies } from '../underlyings/currencies.ts';
import { isSameTicker } from '../underlyings/tickers.ts';
import { type ContentKind, standsAlone } from './layout.ts';
import type { Recognised } from './recognise.ts';

/**
 * The tables of one file that are to be read. Sheets of quotes with one shape are read together, as expiries, days,
 * sides or underlyings; whether they quote anything twice shows once they are read.
 */
export function chooseTables(
  all: readonly Sheet[],
  options: MarketOptions,
  recognise: (sheet: Sheet) => Recognised[],
): Recognised[] {
  if (all.length === 1) return recognise(all[0]);
  const found = all.flatMap((sheet) => attempt(() => recognise(sheet)));
  const ofKind = (kind: ContentKind): Recognised[] => found.filter(({ layout }) => layout.kind === kind);
  // A workbook of quotes may keep its curve on a sheet of its own.
  const withCurve = (main: Recognised[]): Recognised[] =>
    main[0].layout.kind === 'quotes' &&
    main.every(({ layout }) => layout.kind !== 'curve') &&
    ofKind('curve').length === 1
      ? [...main, ...ofKind('curve')]
      : main;
  const wanted = [...new Set([options.sheet ?? []].flat().map((name) => name.toLowerCase()))];
  const chosen = all.filter(({ name }) => wanted.includes(name?.toLowerCase() ?? ''));
  if (chosen.length > 0 && chosen.length === wanted.length) return withCurve(chosen.flatMap(recognise));
  if (wanted.length > 0 && options.kind !== 'curve') {
    const missing = [options.sheet]
      .flat()
      .find((name) => chosen.every((sheet) => sheet.name?.toLowerCase() !== name?.toLowerCase()));
    throw askForSheet(all, `no sheet "${missing}"`);
  }
  const records = found.filter((each) => standsAlone(each.layout) || isOfCurrencies(each));
  const others = found.filter((each) => each.layout.kind !== 'other' && !records.includes(each));
  const main = ofUnderlying(
    ofKind('quotes').length > 0 ? ofKind('quotes') : others,
    options.symbol ?? options.underlying,
  );
  if (!belongTogether(main) && (main.length > 0 || records.length === 0))
    throw askForSheet(main.length > 0 ? main.map(({ table }) => table.sheet) : all, 'several sheets');
  const tables = [...new Set([...(main.length > 0 ? withCurve(main) : []), ...records])];
  noteSheetsNotRead(all, tables);
  return tables;
}

export function askForSheet(sheets: readonly Sheet[], problem: string): QuestionError {
  const names = [...new Set(sheets.map(({ name }) => name ?? ''))];
  return askAmong('sheet', `${sheets[0].file} has ${problem}. Which is to be read?`, names);
}

function attempt(work: () => Recognised[]): Recognised[] {
  try {
    return work();
  } catch (error) {
    // A question about one sheet shows that it holds market data, so it must not be passed over.
    if (error instanceof InputError && !(error instanceof QuestionError)) return [];
    throw error;
  }
}

/** Where a sheet is named after the underlying, the others are of other underlyings, unless they are its bids or asks. */
function ofUnderlying(tables: readonly Recognised[], underlying?: string): Recognised[] {
  const isOwn = ({ table }: Recognised): boolean => isSameTicker(table.sheet.name, underlying ?? null);
  const isSide = ({ table }: Recognised): boolean => /^(?:bid|ask|offer)s?$/i.test(table.sheet.name ?? '');
  return tables.filter((each) => !tables.some(isOwn) || isOwn(each) || isSide(each));
}

function belongTogether(tables: readonly Recognised[]): boolean {
  if (tables.length <= 1) return tables.length === 1;
  const shapes = new Set(tables.map(({ table, layout }) => `${layout.id} ${hasAny(table, 'date')}`));
  const areDays = tables.every(({ table }) => datesIn(table.sheet.name ?? '').length > 0);
  return tables[0].layout.kind === 'quotes' && (shapes.size === 1 || areDays);
}

function noteSheetsNotRead(all: readonly Sheet[], [first, ...others]: readonly Recognised[]): void {
  const unread = all.filter(({ name }) => [first, ...others].every(({ table }) => table.sheet.name !== name));
  if (unread.length === 0) return;
  const header = headerSignature(first.table.sheet);
  const isLikeTheRest =
    header !== null && others.length > 0 && unread.some((sheet) => headerSignature(sheet) === header);
  const names = unread.map(({ name }) => `"${name}"`).join(', ');
  const message = `${all[0].file}: ${unread.length === 1 ? `the sheet ${names} is` : `the sheets ${names} are`} not read.`;
  first.note('sheets-not-read', isLikeTheRest ? 'warning' : 'info', message);
}
