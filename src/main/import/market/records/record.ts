import { inversePair, pairNamed } from '../../../../engine/market/currencies.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import type { Dividend } from '../../../../engine/market/dividends.ts';
import type { CurrencyCurve, FxVols, PairCorrelation } from '../../../../engine/market/joint-market.ts';
import type { RejectedRow } from '../table.ts';
import { tickerKey } from '../underlyings/tickers.ts';

// A record is a piece of market data that holds from one day until a later record of the same subject replaces it.

export interface DividendSchedule {
  underlying: string;
  /** The day on which it was known. Null for a file that does not say. */
  date: IsoDate | null;
  /** By rising ex-date. */
  dividends: Dividend[];
}

export interface RecordContents {
  dividends: DividendSchedule;
  correlations: Omit<PairCorrelation, 'origin'>;
  'currency-curves': CurrencyCurve;
  'fx-vols': FxVols;
}

export type RecordKind = keyof RecordContents;
export type MarketRecord = { [Kind in RecordKind]: { kind: Kind; contents: RecordContents[Kind] } }[RecordKind];

export interface RecordsRead {
  records: MarketRecord[];
  rejected: RejectedRow[];
}

/** The underlyings, currencies or currency pairs that a record is about. */
export function namesOfRecord({ kind, contents }: MarketRecord): string[] {
  if (kind === 'correlations') return [contents.first, contents.second];
  if (kind === 'dividends') return [contents.underlying];
  return [kind === 'fx-vols' ? contents.pair : contents.currency];
}

/** The same whatever the order of the names, and whichever way round a currency pair is quoted. */
export function subjectOf(names: readonly string[]): string {
  const keyOf = (name: string): string => {
    const pair = pairNamed(name);
    return pair ? [pair, inversePair(pair)].sort()[0] : tickerKey(name.toUpperCase());
  };
  return names.map(keyOf).sort().join('|');
}
