import { RECORD_WORDS } from '../../../../common/market-files.ts';
import { InputError } from '../../../../engine/errors.ts';
import { currencyNamed } from '../../../../engine/market/currencies.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { placeOf } from '../../table/sheet.ts';
import { findQuoteDate } from '../dates/quote-dates.ts';
import { curveSourceOf } from '../days/day-curves.ts';
import type { ContentKind } from '../layouts/layout.ts';
import type { Recognised } from '../layouts/recognise.ts';
import { askFor } from '../questions.ts';
import type { MarketContents } from '../reading.ts';
import { readCurves } from '../series/curves.ts';
import { curvesByCurrency } from '../underlyings/currencies.ts';
import { partsByColumn } from '../underlyings/table-parts.ts';
import { readCorrelations } from './correlations.ts';
import { type Owners, readDividends } from './dividends.ts';
import { readFxVols } from './fx-vols.ts';
import { type MarketRecord, namesOfRecord, type RecordsRead, subjectOf } from './record.ts';

export interface RecordSetting extends Owners {
  /** The latest day of the import's quotes, which a curve with no date is taken to be of. */
  quoteDate?: IsoDate;
}

const READERS: Partial<Record<ContentKind, (reading: Recognised, setting: RecordSetting) => RecordsRead>> = {
  dividends: readDividends,
  correlations: readCorrelations,
  'fx-vols': readFxVols,
  curve: readCurrencyCurves,
};

/** Of the tables that hold records, and of the curves that name their currency. */
export function readRecords(
  tables: readonly Recognised[],
  setting: RecordSetting,
  focusOn: (table: Recognised) => Recognised,
): Pick<MarketContents, 'records' | 'rejected' | 'notes'> {
  const read = tables.flatMap((table) => {
    const reader = READERS[table.layout.kind];
    return reader ? { table, ...reader(focusOn(table), setting) } : [];
  });
  const bySubject = new Map<string, { record: MarketRecord; table: Recognised }>();
  for (const { table, records } of read) {
    for (const record of records) {
      const key = `${record.kind} ${record.contents.date} ${subjectOf(namesOfRecord(record))}`;
      const earlier = bySubject.get(key);
      if (!earlier) bySubject.set(key, { record, table });
      else if (JSON.stringify(earlier.record) !== JSON.stringify(record)) refuseRivals(record, [earlier.table, table]);
    }
  }
  return {
    records: [...bySubject.values()].map(({ record, table }) => ({ ...record, source: table.source })),
    rejected: read.flatMap(({ rejected }) => rejected),
    notes: read.flatMap(({ table }) => table.notes),
  };
}

/** Which of two files won would depend on their order. */
function refuseRivals(record: MarketRecord, tables: readonly Recognised[]): never {
  const [one, other] = tables.map(({ table }) => placeOf(table.sheet));
  const what = `${RECORD_WORDS[record.kind].name} of ${namesOfRecord(record).join(' and ')}`;
  throw new InputError(`${one} and ${other} differ on the ${what}. Import one of them, or join them in one file.`);
}

function readCurrencyCurves(whole: Recognised, { quoteDate }: RecordSetting): RecordsRead {
  const parts = curvesByCurrency(whole).flatMap(({ reading, currency }) => {
    if (!currency) return [];
    if (!currencyNamed(currency)) {
      const message = `${placeOf(whole.table.sheet)}: "${currency}" is not a currency's code, so its rates are kept as no currency's curve.`;
      whole.note('unknown-currency', 'warning', message);
      return [];
    }
    const { file } = curveSourceOf(reading);
    const date = file ? undefined : (reading.options.date ?? findQuoteDate(reading)?.date ?? quoteDate);
    if (!file && !date) throw askFor('date', 'date', `${placeOf(reading.table.sheet)} is a curve with no date.`);
    const read = file ?? readCurves(reading, date);
    for (const { kind, severity, message } of reading.notes) whole.note(kind, severity, message);
    return { currency, ...read };
  });
  return {
    records: parts.flatMap(({ currency, curves }) =>
      curves.map((dated): MarketRecord => ({ kind: 'currency-curves', contents: { currency, ...dated } })),
    ),
    rejected: [...partsByColumn(whole.table, 'currency').unnamed, ...parts.flatMap(({ rejected }) => rejected)],
  };
}
