import type { DataRow } from '../../table/header.ts';
import { isBlank, type SheetCell, textOf } from '../../table/sheet.ts';
import { parseOptionSymbol } from '../quotes/symbols.ts';
import { columnFor, type DataTable, type RejectedRow } from '../table.ts';
import { findTicker, tickerKey } from './tickers.ts';

/** What a table holds of one underlying, or of one currency. */
export interface TablePart {
  name: string;
  table: DataTable;
}

export interface TableParts {
  /** Empty where the table names nothing. */
  parts: TablePart[];
  /** Rows with no name, among rows of several. */
  unnamed: RejectedRow[];
}

/** Weeklies, quarterlies, evening settlements and adjusted contracts add one of these to their underlying's root. */
const ROOT_SUFFIX = /^(?:\d|W|Q|P|PM|AM|EW)$/;

/** In capitals it may be a ticker. */
const TOTAL = /^(?:(?:Grand |Sub)?[Tt]otal|Summe|Average):?$/;

/** By the column of underlyings, by a column an underlying, or by the roots of the option symbols. */
export function partsByUnderlying(table: DataTable, known: readonly string[]): TableParts {
  const labelled = table.columns.filter(({ underlyingLabel }) => underlyingLabel !== undefined);
  if (labelled.length > 0) {
    const shared = table.columns.filter((column) => !labelled.includes(column));
    const parts = labelled.map((column) => ({
      name: column.underlyingLabel ?? '',
      table: { ...table, columns: [...shared, column] },
    }));
    return { parts, unnamed: [] };
  }
  const byColumn = partsByColumn(table, 'underlying');
  const symbol = columnFor(table, 'symbol');
  if (byColumn.parts.length > 0 || !symbol) return byColumn;
  const roots = table.rows.map(({ cells }) => parseOptionSymbol(cells[symbol.index])?.root ?? '');
  const distinct = [...new Set(roots)].filter(Boolean).sort((a, b) => a.length - b.length);
  // VOW3 is a share of its own, and no adjusted contract of VOW, for someone who names it.
  const isOwnUnderlying = (root: string): boolean => /\d$/.test(root) && findTicker(known, root) !== undefined;
  const familyOf = (root: string): string =>
    isOwnUnderlying(root)
      ? root
      : (distinct.find((other) => root.startsWith(other) && ROOT_SUFFIX.test(root.slice(other.length))) ?? root);
  const families = new Map(distinct.map((root) => [root, familyOf(root)]));
  return partsOf(
    table,
    roots.map((root) => families.get(root) ?? ''),
    'underlying',
  );
}

export function partsByColumn(table: DataTable, field: 'underlying' | 'currency' | 'pair'): TableParts {
  const column = columnFor(table, field);
  const isFilled = (cell: SheetCell): boolean => cell !== null;
  const isNote = ({ cells }: DataRow): boolean => {
    const first = cells.findIndex(isFilled);
    return first === cells.findLastIndex(isFilled) || TOTAL.test(textOf(cells[first]));
  };
  const names = table.rows.map((row) =>
    !column || isBlank(row.cells[column.index]) || isNote(row) ? '' : textOf(row.cells[column.index]),
  );
  // A report writes each name once, at the top of its rows.
  if (names[0] && names.filter(Boolean).length <= names.length / 3) {
    for (let at = 1; at < names.length; at++) names[at] ||= names[at - 1];
  }
  return partsOf(table, names, field);
}

function partsOf(table: DataTable, names: readonly string[], what: string): TableParts {
  const keys = new Map([...new Set(names)].map((name) => [name, tickerKey(name)]));
  const groups = Map.groupBy(names.keys(), (at) => keys.get(names[at]));
  const unnamed = groups.get('') ?? [];
  groups.delete('');
  const parts = [...groups.values()].map((rows) => ({
    name: names[rows[rows.length - 1]]
      .replace(/^[\^.$]/, '')
      .replace(/\p{Cc}+/gu, ' ')
      .trim()
      .slice(0, 100),
    table: groups.size === 1 ? table : { ...table, rows: rows.map((at) => table.rows[at]) },
  }));
  const reason = `the ${what} is missing`;
  return {
    parts,
    unnamed:
      groups.size > 1 ? unnamed.map((at) => ({ file: table.sheet.file, row: table.rows[at].index + 1, reason })) : [],
  };
}
