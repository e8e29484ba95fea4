import { looksLikeDate } from '../../table/dates.ts';
import { dataRows, HEADER_SEARCH_ROWS } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { isBlank, type Sheet, type SheetCell, textOf } from '../../table/sheet.ts';
import { roleNamed } from '../columns/vocabulary.ts';
import { parseTenor } from '../dates/terms.ts';
import { type ColumnNames, nameIn, tableWithNames } from '../records/columns.ts';
import { type DataColumn, type DataTable, freeColumns, hasAny, mostly, sampleOf, titleWords } from '../table.ts';
import { tickerKey } from '../underlyings/tickers.ts';
import type { Layout } from './layout.ts';

const CORRELATION = '(?:correlations?|correl|corr|cor|rho|korrelation(?:en)?|correlacion|correlazione)';
const NAME =
  '(?:underlying|underlier|und|asset|name|ticker|symbol|index|stock|leg|factor|riskfactor|var|basiswert|ric|id)';

function ofRange(words: string): RegExp[] {
  return [new RegExp(`^${CORRELATION}?(?:${words})${CORRELATION}?(?:bound|pct)?$`)];
}

const NAMES: ColumnNames = {
  correlation: [
    new RegExp(`^(?:implied|historical|hist|realised|realized|mid)?${CORRELATION}(?:mid|value|coefficient|pct)?$`),
    /^相关系数$|^相関係数$/,
    /^(?:value|mid|coefficient)$/,
  ],
  first: [new RegExp(`^first${NAME}?$|^${NAME}(?:1|a|x|i)$|^(?:from|row|left|a|x)$`)],
  second: [new RegExp(`^second${NAME}?$|^${NAME}(?:2|b|y|j)$|^(?:to|column|col|right|b|y)$`)],
  low: ofRange('low|lower|lo|min|minimum|bid|down'),
  high: ofRange('high|higher|upper|hi|max|maximum|ask|offer|up'),
};

function speaksOfCorrelations(table: DataTable): boolean {
  const words = `${titleWords(table, true)} ${table.sheet.rows[table.headerRow].map(textOf).join(' ')}`;
  return new RegExp(`(?<![a-z])${CORRELATION}(?![a-z])|correlation|相关系数|相関係数`, 'i').test(words);
}

function isName(cell: SheetCell): boolean {
  return !isBlank(cell) && !looksLikeNumber(cell) && !looksLikeDate(cell);
}

export const correlationList: Layout = {
  id: 'correlation-list',
  label: 'correlations, a row a pair',
  kind: 'correlations',
  isMappable: true,
  recognise: ({ sheet, named, options }) => {
    if (options.columns) return named && hasAny(named, 'correlation') && hasNames(named) ? named : null;
    // Option chains have a column "rho" too.
    if (named && hasAny(named, 'strike', 'moneyness', 'option-type')) return null;
    const table = tableWithNames(sheet, NAMES, ['date'], (fields) => fields.has('correlation'));
    if (!table || !(options.kind === 'correlations' || speaksOfCorrelations(table))) return null;
    if (hasNames(table)) return table;
    // Whatever they are called, two columns of text are the two names, and a single one holds both.
    const columns = table.columns.filter(({ field }) => field !== 'first' && field !== 'second');
    const texts = freeColumns({ ...table, columns }).filter((index) =>
      mostly(sampleOf(table, index), (cell) => isName(cell) && !parseTenor(cell)),
    );
    if (texts.length === 0 || texts.length > 2) return null;
    const fields = texts.length === 1 ? (['pair'] as const) : (['first', 'second'] as const);
    return { ...table, columns: [...columns, ...fields.map((field, at) => ({ field, index: texts[at] }))] };
  },
};

function hasNames(table: DataTable): boolean {
  return (hasAny(table, 'first') && hasAny(table, 'second')) || hasAny(table, 'pair');
}

export const correlationMatrix: Layout = {
  id: 'correlation-matrix',
  label: 'a matrix of correlations',
  kind: 'correlations',
  isMappable: false,
  recognise: ({ sheet, options }) => {
    for (const headerRow of sheet.rows.slice(0, HEADER_SEARCH_ROWS).keys()) {
      const table = matrixUnder(sheet, headerRow, options.kind === 'correlations');
      if (table) return table;
    }
    return null;
  },
};

/** Names along the top and down the side. A column of dates may stand before them. */
function matrixUnder(sheet: Sheet, headerRow: number, isCalledSo: boolean): DataTable | null {
  const [header, next] = [sheet.rows[headerRow], sheet.rows[headerRow + 1]];
  if (!next || header.filter(isName).length < 2 || !next.some(looksLikeNumber)) return null;
  // The first row of a list of pairs has two names too.
  if (looksLikeNumber(header[header.findLastIndex(isName) + 1] ?? null)) return null;
  const isDated = roleNamed(header[0])?.field === 'date' && looksLikeDate(next[0]);
  const side = next.findIndex(isName);
  if (side < 0) return withoutRowNames(sheet, headerRow);
  if (side > 1) return null;
  // R leaves out the empty corner, so that each name stands one column too far left.
  const lacksCorner = side === 0 && header.at(-1) === null && header[0] === next[0];
  const labels = lacksCorner ? [null, ...header.slice(0, -1)] : header;
  const figures = labels.flatMap((label, index): DataColumn[] =>
    index > side && isName(label) ? [{ index, field: 'correlation', underlyingLabel: nameIn(label) }] : [],
  );
  const keys = new Set(figures.map(({ index }) => tickerKey(labels[index])));
  if (figures.length < 2 || mostly(labels.slice(side + 1), parseTenor)) return null;
  const rows = dataRows(sheet, headerRow);
  const shared = new Set(
    sampleOf({ rows }, side)
      .map(tickerKey)
      .filter((key) => keys.has(key)),
  );
  if (shared.size < (isCalledSo ? 0 : Math.max(2, Math.min(keys.size / 4, 10)))) return null;
  const dates: DataColumn[] = isDated ? [{ index: 0, field: 'date' }] : [];
  const widths = sheet.widths?.with(headerRow, labels.length);
  return {
    sheet: lacksCorner ? { ...sheet, rows: sheet.rows.with(headerRow, labels), widths } : sheet,
    headerRow,
    rows,
    columns: [...dates, { index: side, field: 'first' }, ...figures],
  };
}

/** As many rows as names, with ones on the diagonal. The rows are then in the order of the columns. */
function withoutRowNames(sheet: Sheet, headerRow: number): DataTable | null {
  const header = sheet.rows[headerRow];
  if (sheet.rows.length - headerRow - 1 !== header.length || !header.every(isName)) return null;
  const rows = dataRows(sheet, headerRow);
  if (!rows.every(({ cells }, at) => /^1(?:00)?(?:[.,]0+)?%?$/.test(textOf(cells[at])))) return null;
  const columns = header.map(
    (label, index): DataColumn => ({ index, field: 'correlation', underlyingLabel: nameIn(label) }),
  );
  return { sheet, headerRow, rows, columns };
}
