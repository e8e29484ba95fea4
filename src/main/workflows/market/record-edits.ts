import { formatSome } from '../../../common/format.ts';
import { RECORD_WORDS } from '../../../common/market-files.ts';
import { InputError } from '../../../engine/errors.ts';
import { currencyNamed } from '../../../engine/market/currencies.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import type { DataFinding } from '../../../engine/market/surface.ts';
import type { SourceHash } from '../../../engine/risk/run.ts';
import { type MarketRecord, namesOfRecord, type RecordKind } from '../../import/market/records/record.ts';
import { transact } from '../../store/file/database.ts';
import { deleteCurrency, saveCurrency, selectCurrency } from '../../store/market/currencies.ts';
import { deleteRecord, selectRecords } from '../../store/market/records.ts';
import type { Context } from '../context.ts';
import { convertAgain } from './american-days.ts';
import { namesTheSame } from './correlations.ts';
import { findUnderlying } from './records.ts';

export interface CurrencyChoice {
  underlying: string;
  /** Null: not known, until a file of quotes names it. */
  currency: string | null;
}

/** It outranks what files say. Finished runs keep the currency that they used. */
export function setCurrency(context: Context, choice: CurrencyChoice): CurrencyChoice {
  const { db } = context;
  const currency = choice.currency === null ? null : currencyNamed(choice.currency);
  if (currency === undefined)
    throw new InputError(`"${choice.currency}" is not a currency's code, such as EUR or USD.`);
  return transact(db, () => {
    const underlying = findUnderlying(context, choice.underlying);
    const before = selectCurrency(db, underlying)?.currency ?? null;
    if (currency === before) return { underlying, currency };
    if (currency) saveCurrency(db, underlying, currency, null);
    else deleteCurrency(db, underlying);
    const summary = currency
      ? `Set the currency of ${underlying} to ${currency}`
      : `Cleared the currency of ${underlying}`;
    context.log('market.currency', { summary, underlying, currency, before });
    return { underlying, currency };
  });
}

interface RecordChoice {
  kind: RecordKind;
  names: string[];
  date?: IsoDate;
}

export interface RemovedRecord {
  names: string[];
  since: IsoDate | null;
  source: SourceHash;
}

/**
 * Removes what holds on the day, or else the latest, so that what came before holds again. Of correlations, one name
 * stands for all its pairs. The files stay, and finished runs keep their inputs.
 */
export async function removeRecords(
  context: Context,
  choice: RecordChoice,
): Promise<{ kind: RecordKind; removed: RemovedRecord[]; notes: DataFinding[] }> {
  const removed = deleteRecords(context, choice);
  const { notes } = await convertAgain(context, choice.kind === 'dividends' ? choice.names : []);
  return { kind: choice.kind, removed, notes };
}

function deleteRecords(context: Context, { kind, names, date }: RecordChoice): RemovedRecord[] {
  const { db } = context;
  const what = `${RECORD_WORDS[kind].name} of ${names.join(' and ')}`;
  return transact(db, () => {
    const held = selectRecords(db, kind, date).map((record) => ({
      ...record,
      names: namesOfRecord({ kind, contents: record.contents } as MarketRecord),
    }));
    const chosen = held.filter((record) => names.every((name) => record.names.some((own) => namesTheSame(name, own))));
    if (chosen.length === 0) {
      const others = formatSome([...new Set(held.flatMap((record) => record.names))], 10);
      const hint = others && ` It has those of ${others}.`;
      throw new InputError(`The workspace has no imported ${what}${date ? ` for ${date}` : ''}.${hint}`);
    }
    for (const record of chosen) deleteRecord(db, kind, record);
    const removed = chosen.map(({ names: own, since, source }) => ({ names: own, since, source }));
    context.log('market.remove', { summary: `Removed the ${what}`, kind, removed });
    return removed;
  });
}
