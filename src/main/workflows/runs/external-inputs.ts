// The outside prices that a run takes: those kept with its book, and those of a file given for this run alone.

import type { IsoDate } from '../../../engine/market/dates.ts';
import type { Book } from '../../../engine/products/book.ts';
import type { ExternalInputs } from '../../../engine/risk/run.ts';
import {
  type ExternalOptions,
  type ExternalTable,
  openExternalTable,
  readExternalPrices,
} from '../../import/external-prices.ts';
import { distinctSources } from '../../signing/run-hashes.ts';
import { loadExternalPrices, type StoredExternalPrice } from '../../store/external-prices.ts';
import { saveSource } from '../../store/sources.ts';
import type { NamedFile } from '../../support/files.ts';
import type { Context } from '../context.ts';

export interface ExternalRequest {
  file: NamedFile;
  options?: ExternalOptions;
}

export interface ExternalReading {
  file: NamedFile;
  table: ExternalTable;
}

export async function readExternal({ file, options }: ExternalRequest): Promise<ExternalReading> {
  return { file, table: await openExternalTable(file, options) };
}

/** Call it in a transaction: it keeps the file, for the evidence. `date` is for the rows that have none. */
export function takeExternal(
  { db }: Context,
  { file, table }: ExternalReading,
  book: Book,
  date: IsoDate,
): { prices: StoredExternalPrice[]; warnings: string[] } {
  const { prices, warnings } = readExternalPrices(table, book, date);
  const source = { name: file.name, sha256: saveSource(db, file) };
  return { prices: prices.map((price) => ({ ...price, file: source })), warnings };
}

/** Of each source, its latest price up to the day. Failing that its first one after, so that the run can say why not. */
export function gatherExternal(context: Context, book: Book, date: IsoDate, reading?: ExternalReading): ExternalInputs {
  const given = reading ? takeExternal(context, reading, book, date) : { prices: [], warnings: [] };
  const ids = new Set([...book.trades, ...book.rejected].map(({ id }) => id));
  const kept = loadExternalPrices(context.db, book.name).filter(({ tradeId }) => ids.has(tradeId));
  // The sort is stable, so on one date the file's price comes before the workspace's.
  const latestFirst = [...given.prices, ...kept].sort((a, b) => b.date.localeCompare(a.date));
  const bySource = Map.groupBy(latestFirst, ({ tradeId, source }) => JSON.stringify([tradeId, source.toUpperCase()]));
  const chosen = [...bySource.values()].map((own) => own.find((each) => each.date <= date) ?? own[own.length - 1]);
  return {
    prices: chosen.map(({ file: _file, ...price }) => price),
    sources: distinctSources(chosen.flatMap(({ file }) => file ?? [])),
    warnings: given.warnings,
  };
}
