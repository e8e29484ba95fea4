import { InputError } from '../../../engine/errors.ts';
import type { MarketInput } from '../../import/market/options.ts';
import { createPause } from '../../import/market/pacing.ts';
import { readMarketFiles } from '../../import/market/read.ts';
import type { KnownMarket, KnownUnderlying, ReadOutcome } from '../../import/market/reading.ts';
import { selectMappings } from '../../store/market/column-mappings.ts';
import { selectCurrency } from '../../store/market/currencies.ts';
import { selectDays } from '../../store/market/days.ts';
import { selectAllRecords } from '../../store/market/records.ts';
import {
  selectClosingLevels,
  selectCurves,
  selectSpotHistory,
  selectUnderlyingNames,
} from '../../store/market/series.ts';
import type { Context } from '../context.ts';
import { convertAgain } from './american-days.ts';
import { volatilityIndexOf } from './days.ts';
import { type MarketImport, type MarketReading, storeMarket } from './store-market.ts';

export { type MarketReading, storeMarket };

/** A larger file would hold up other calls for over half a second; a smaller one is not worth starting the engine. */
const LARGEST_FILE_READ_HERE = 3_000_000;

export async function importMarket(context: Context, input: MarketInput): Promise<MarketImport> {
  const reading = await readMarket(context, input);
  context.signal.throwIfAborted();
  const stored = storeMarket(context, reading);
  const payers = stored.records.flatMap(({ kind, names }) => (kind === 'dividends' ? names : []));
  const { days, notes } = await convertAgain(context, payers);
  return { ...stored, days: [...stored.days, ...days], notes: [...stored.notes, ...notes] };
}

/** Changes nothing. Throws an InputError that names the file, the row and the cause, or the flag that is needed. */
export async function readMarket(context: Context, input: MarketInput): Promise<MarketReading> {
  const { contents, problem } = await tryToRead(context, input);
  if (problem) throw new InputError(problem.message);
  return {
    ...contents,
    sources: input.curve ? [...input.files, input.curve] : input.files,
    indexOf: input.options.indexOf,
  };
}

export function tryToRead(context: Context, input: MarketInput): Promise<ReadOutcome> {
  const request = { ...input, known: knownMarket(context, input.options.underlying) };
  if (input.files.some(({ bytes }) => bytes.length > LARGEST_FILE_READ_HERE)) {
    return context.compute('readMarket', request, { onPart: ({ fraction, step }) => context.progress(fraction, step) });
  }
  return readMarketFiles(request, createPause(context.signal, context.progress));
}

function knownMarket(context: Context, underlying?: string): KnownMarket {
  const mappings = selectMappings(context.db);
  const currencyCurves = selectAllRecords(context.db, 'currency-curves').map(({ contents }) => contents);
  const storedDividends = selectAllRecords(context.db, 'dividends').map(({ since, contents }) => ({
    ...contents,
    date: since,
  }));
  const known = { mappings, currencyCurves, storedDividends, ...knownUnderlying(context, underlying ?? '') };
  if (underlying) return known;
  const underlyings = selectUnderlyingNames(context.db).map((name) => ({ name, ...knownUnderlying(context, name) }));
  return { ...known, underlyings };
}

function knownUnderlying(context: Context, underlying: string): KnownUnderlying {
  const { db } = context;
  const stored = selectCurrency(db, underlying);
  return {
    currency: stored?.currency,
    isCurrencySet: stored?.source === null,
    curves: selectCurves(db, underlying),
    closes: selectClosingLevels(db, underlying),
    spots: selectSpotHistory(db, underlying),
    surfaceSpots: underlying ? selectDays(db, underlying).map(({ date, spot }) => ({ date, level: spot })) : [],
    volatilityIndex: volatilityIndexOf(context, underlying),
  };
}
