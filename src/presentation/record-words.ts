// How dividends, correlations, currencies' curves and FX vols read.
import { formatCount, formatSome } from '../common/format.ts';
import { RECORD_WORDS } from '../common/market-files.ts';
import type { IsoDate } from '../engine/market/dates.ts';
import type { HISTORY_RULE } from '../engine/market/historical-correlation.ts';

interface ImportedRecords {
  kind: keyof typeof RECORD_WORDS;
  names: string[];
  rows: number;
  from: IsoDate | null;
  to: IsoDate | null;
}

export function recordsText({ kind, names, rows, from, to }: ImportedRecords): string {
  const dates = from === to ? ` of ${from}` : ` from ${from} to ${to}`;
  return `${formatSome(names, 5)}: ${formatCount(rows, RECORD_WORDS[kind].row)}${from ? dates : ''}`;
}

interface ListedDividends {
  underlying: string;
  list: { since: IsoDate | null; source: { name: string } } | null;
  dividends: unknown[];
  past: unknown[];
}

export function describeDividends({ underlying, list, dividends, past }: ListedDividends): string {
  if (!list) {
    return (
      `No dividends of ${underlying} are listed for this day, so the spot does not drop and the forwards carry them. ` +
      'To list them, import a file with the columns underlying, ex_date and amount.'
    );
  }
  const counts = `${formatCount(dividends.length, 'dividend')} to come${past.length > 0 ? ` and ${past.length} past` : ''}`;
  return `${underlying} has ${counts}, from ${list.source.name}${list.since ? `, which holds from ${list.since}` : ''}.`;
}

export function describeHistoryRule(rule: typeof HISTORY_RULE): string {
  return (
    `Where no file gives a pair, it is estimated from overlapping ${rule.returnDays}-day returns on the days when both ` +
    `have a close, over the last ${rule.windowDays} days. That takes at least ${rule.leastReturns} returns, the last ` +
    `of them at most ${rule.oldestCloseDays} days old. Implied correlation is usually above such an estimate.`
  );
}

export const HOW_TO_SUPPLY_CORRELATIONS =
  'A trade that needs a missing pair is unpriced. Import a file with the columns first, second and correlation, or both histories of closes.';

export const HOW_TO_SUPPLY_CURVES =
  'A quanto is discounted on the curve of the currency that it pays in. Import a rate curve with a column “currency”.';

export const HOW_TO_SUPPLY_FX_VOLS =
  'A quanto needs the vols of its currency pair. Import a file with the columns date, pair, tenor and implied_vol.';
