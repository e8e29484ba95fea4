import { looksLikeDate } from '../../table/dates.ts';
import { dataRows, headerKey } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import type { Sheet } from '../../table/sheet.ts';
import { type ColumnNames, tableWithNames } from '../records/columns.ts';
import { cellsOf, columnFor, type DataTable, hasAny, headerOf, mostly, sampleOf, titleWords } from '../table.ts';
import type { Layout } from './layout.ts';
import { namesCloses } from './other-series.ts';

const DIVIDEND = '(?:dividend[eso]?n?|divs?|dvd|distributions?|ausschuttung)';
const UNIT = '(?:pershare|perunit|points|pts|usd|eur|gbp|gbx|chf|jpy|hkd)?';

const NAMES: ColumnNames = {
  'ex-date': [
    new RegExp(`^${DIVIDEND}?ex${DIVIDEND}?(?:date|dt|day|tag|datum)$|^ex${DIVIDEND}$|^exeffdate$|^ex$`),
    /^(?:date(?:de)?)?detachement$|^(?:除权)?除息日期?$|^権利落ち?日$/,
  ],
  dividend: [
    new RegExp(`^(?:cash|gross|forecast|projected|expected|estimated|bdvd)?${DIVIDEND}(?:amount|amt|cash)?${UNIT}$`),
    /^(?:dps|dividendeje(?:aktie)?|每股派息|每股股息|每股分红|股息|配当金?)$/,
    new RegExp(`^(?:cash|gross|fixed|absolute)?(?:amount|amt|cash|betrag|montant|importe)${UNIT}$`),
    /^(?:value|gross|absolute|fixed|points|payment|netamount|netdividend)$/,
  ],
  'proportional-dividend': [
    new RegExp(`^${DIVIDEND}?(?:proportional|proportion|prop|relative)(?:${DIVIDEND}|amount)?(?:pct)?$`),
    new RegExp(`^${DIVIDEND}?(?:amount)?(?:percentage|percent|pct)(?:${DIVIDEND}|ofspot)?$`),
  ],
  'dividend-kind': [new RegExp(`^(?:${DIVIDEND}|amount|payment)?(?:type|kind|typ|art|unit)$`)],
  underlying: [/^(?:underlying|ticker|symbol)$/, /^(?:ric|stock|share|equity|security|asset|instrument|name|code|id)$/],
};

export const dividendList: Layout = {
  id: 'dividend-list',
  label: 'dividends, a row an ex-date',
  kind: 'dividends',
  isMappable: true,
  recognise: ({ sheet, named, options }) => {
    if (options.columns) return named && hasAny(named, 'ex-date') && hasAmounts(named) ? named : null;
    // Option chains have a column "exdate" too.
    if (named && hasAny(named, 'strike', 'moneyness', 'option-type', 'vol')) return null;
    const isCalledSo = options.kind === 'dividends';
    const table = tableWithNames(
      sheet,
      NAMES,
      ['date', 'underlying', 'currency'],
      (fields) =>
        (fields.has('ex-date') || fields.has('date')) &&
        (fields.has('dividend') || fields.has('proportional-dividend')),
    );
    if (table && hasAny(table, 'ex-date')) return withoutOtherDates(table);
    const dated = table ?? bareList(sheet);
    if (!dated || !(isCalledSo || speaksOfDividends(dated))) return null;
    const columns = dated.columns.map((column) =>
      column.field === 'date' ? { ...column, field: 'ex-date' as const } : column,
    );
    return { ...dated, columns };
  },
};

function hasAmounts(table: DataTable): boolean {
  return hasAny(table, 'dividend', 'proportional-dividend');
}

/** With no column of ex-dates. A price history or a table of forwards may have dividends beside its own figures. */
function speaksOfDividends(table: DataTable): boolean {
  const header = table.sheet.rows[table.headerRow] ?? [];
  const keys = header.map(headerKey);
  if (header.some(namesCloses) || keys.some((key) => /^(?:expir|maturit|tenor|forward|days)/.test(key))) return false;
  const amount = columnFor(table, 'dividend');
  if (amount && NAMES.dividend?.slice(0, 2).some((name) => name.test(headerKey(headerOf(table, amount))))) return true;
  const title = titleWords(table, true);
  return /dividend|\b(?:divs?|dvd)\b/.test(title) && !/yield|rendite|futures?|swaps?|adj|index/.test(title);
}

/** Dates beside figures, with no header. */
function bareList(sheet: Sheet): DataTable | null {
  const rows = dataRows(sheet, -1);
  if (sheet.rows[0].length !== 2 || !looksLikeDate(rows[0].cells[0])) return null;
  if (!mostly(sampleOf({ rows }, 1), looksLikeNumber)) return null;
  const columns: DataTable['columns'] = [
    { index: 0, field: 'date' },
    { index: 1, field: 'dividend' },
  ];
  return { sheet, headerRow: -1, rows, columns };
}

/** A plain "date" is the day of the list only if rows share it. Otherwise it is that of each announcement or payment. */
function withoutOtherDates(table: DataTable): DataTable {
  const date = columnFor(table, 'date');
  if (!date || /asof|valuation|quote|cob|snapshot|stichtag/.test(headerKey(headerOf(table, date)))) return table;
  const isShared = new Set(cellsOf(table, date)).size <= table.rows.length / 2;
  return isShared ? table : { ...table, columns: table.columns.filter((column) => column !== date) };
}
