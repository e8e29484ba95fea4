import { headerWords } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { placeOf, textOf } from '../../table/sheet.ts';
import { TENOR_PATTERN } from '../dates/terms.ts';
import { askAmong } from '../questions.ts';
import { type DataColumn, type DataTable, headerOf, mostly, sampleOf, type TableReading } from '../table.ts';
import { basisNamedIn } from './rate-basis.ts';

/** Of a table that holds several curves, in columns or in rows, the one that is asked for or plainly the best. */
export function ofOneCurve(reading: TableReading): DataTable {
  const { table } = reading;
  const tenors = table.columns.filter(({ expiryLabel }) => expiryLabel !== undefined);
  const columns = ofOneName(
    reading,
    tenors,
    ({ expiryLabel }) => textOf(expiryLabel),
    (column) => curveNameOf(table, column),
  );
  const rest = table.columns.filter((column) => !tenors.includes(column));
  const terms = rest.filter(({ field }) =>
    ['date', 'day', 'month', 'year', 'expiry', 'days', 'months', 'years'].includes(field),
  );
  const termOf = ({ cells }: DataTable['rows'][number]): string => terms.map(({ index }) => cells[index]).join();
  const distinct = (keyOf: typeof termOf): number => new Set(table.rows.map(keyOf)).size;
  // A deposit and a swap of one maturity belong to one curve, so a few repeats do not make two.
  const isMixed = distinct(termOf) <= 0.75 * table.rows.length;
  const namer = table.sheet.rows[0].findIndex((_, index) => {
    if (!isMixed || mostly(sampleOf(table, index), looksLikeNumber)) return false;
    const names = distinct(({ cells }) => textOf(cells[index]));
    return (
      names > 1 &&
      names <= table.rows.length / 2 &&
      distinct((row) => `${termOf(row)} ${row.cells[index]}`) === table.rows.length
    );
  });
  const rows = namer < 0 ? table.rows : ofOneName(reading, table.rows, termOf, ({ cells }) => textOf(cells[namer]));
  return { ...table, rows, columns: [...rest, ...columns] };
}

/** A heading less its tenor: "coupon equivalent" of "13 WEEKS COUPON EQUIVALENT". */
function curveNameOf(table: DataTable, column: DataColumn): string {
  const header = textOf(headerOf(table, column)).toLowerCase();
  return headerWords(header.replace(new RegExp(TENOR_PATTERN, 'g'), ' ')) || 'unnamed';
}

function ofOneName<Item>(
  { table, options, note }: TableReading,
  items: readonly Item[],
  maturityOf: (item: Item) => string,
  nameOf: (item: Item) => string,
): Item[] {
  const curves = Map.groupBy(items, nameOf);
  if (curves.size < 2 || new Set(items.map(maturityOf)).size === items.length) return [...items];
  const names = [...curves.keys()];
  // A zero rate or a bill's yield needs no bootstrap, and a mid is what a bid and an ask stand around.
  const best = names.filter((name) => basisNamedIn(headerWords(name))?.kind === 'zero' || /\bmid\b/i.test(name));
  const wanted = options.curveName?.toLowerCase();
  const name =
    names.find((each) => each.toLowerCase() === wanted) ?? (best.length === 1 && !wanted ? best[0] : undefined);
  const place = placeOf(table.sheet);
  if (name === undefined) throw askAmong('curveName', `${place} holds several curves. Which is meant?`, names);
  const others = names.filter((each) => each !== name).map((each) => `"${each}"`);
  note('other-curves', 'info', `${place}: the rates of "${name}" are read, and not those of ${others.join(' or ')}.`);
  return curves.get(name) ?? [];
}
