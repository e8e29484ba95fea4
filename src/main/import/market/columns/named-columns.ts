import { looksLikeDate } from '../../table/dates.ts';
import { dataRows, findHeaderRow, headerKey } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { columnLetter, placeOf, type Sheet, type SheetCell, textOf } from '../../table/sheet.ts';
import { MappingError } from '../questions.ts';
import { parseOptionSymbol } from '../quotes/symbols.ts';
import { cellsOf, type DataColumn, type DataTable, headerOf, mostly, nameOf, sampleOf } from '../table.ts';
import { type FieldId, isQuoteField, roleName } from './roles.ts';
import { type NamedRole, quoteSideNamed, roleNamed, sideNamed } from './vocabulary.ts';

type RankedColumn = DataColumn & NamedRole;

/** Ranks a column known only by its contents below any that is named. */
const BY_CONTENTS = 1000;

/** The table under the row with the most known names, if there is one. */
export function tableOfNamedColumns(sheet: Sheet): DataTable | null {
  const headerRow = findHeaderRow(sheet, (cell) => roleNamed(cell) !== null);
  return headerRow === null ? null : nameColumns(sheet, headerRow);
}

/** Gives each column, other than those `taken`, the meaning that its name and its contents agree on. */
export function nameColumns(sheet: Sheet, headerRow: number, taken: readonly DataColumn[] = []): DataTable {
  const table: DataTable = { sheet, headerRow, rows: dataRows(sheet, headerRow), columns: [] };
  const all = sheet.rows[headerRow].flatMap((header, index) => {
    const role = taken.some((column) => column.index === index) ? null : roleOf(header, sampleOf(table, index));
    return role ? { ...role, index } : [];
  });
  const strike = all.find(({ field }) => field === 'strike');
  const hasMonth = all.some(({ field }) => field === 'expiry-month');
  const candidates = all
    .filter((column) => !(strike && namesEachContract(table, column, strike)))
    // With no month beside it, "Maturity (Day)" counts days.
    .map(
      (column): RankedColumn => (column.field === 'expiry-day' && !hasMonth ? { ...column, field: 'days' } : column),
    );
  const sidesByPosition = assignSides(table, candidates);
  const columns = bestOfEach(
    table,
    candidates.filter(({ field }) => !sidesByPosition || field !== 'option-type'),
  );
  return { ...table, sidesByPosition, columns: [...withSpotAmongPrices(table, columns), ...taken] };
}

/** A "Ticker" or "Symbol" is the option's own, and not its underlying's, where each goes with a single strike. */
function namesEachContract(table: DataTable, column: DataColumn, strike: DataColumn): boolean {
  if (column.field !== 'underlying' || /^und|basiswert|sous/.test(headerKey(headerOf(table, column)))) return false;
  const strikes = new Map<SheetCell, SheetCell>();
  for (const { cells } of table.rows) {
    const [name, level] = [cells[column.index], cells[strike.index]];
    if (name === null || !looksLikeNumber(level)) continue;
    if ((strikes.get(name) ?? level) !== level) return false;
    strikes.set(name, level);
  }
  return strikes.size > 1;
}

function roleOf(header: SheetCell, sample: readonly SheetCell[]): NamedRole | null {
  const named = roleNamed(header);
  if (mostly(sample, parseOptionSymbol)) return { field: 'symbol', side: named?.side, rank: 0 };
  // C and P are tickers too.
  const namesTicker = /^(?:underl|undl|ticker)/.test(headerKey(header));
  if (!namesTicker && mostly(sample, sideNamed))
    return { field: 'option-type', rank: named ? named.rank : BY_CONTENTS };
  if (mostly(sample, (cell) => textOf(cell).length < 12 && quoteSideNamed(cell)))
    return { field: 'quote-side', rank: 0 };
  const isRateType = (cell: SheetCell): boolean =>
    /^(?:depo|cash|swap|irs|par|bond|zero|ois|mm|money)/i.test(textOf(cell));
  if (named?.field !== 'expiry' && mostly(sample, isRateType)) return { field: 'rate-type', rank: 0 };
  if (!named) return null;
  const field = checkedField(named.field, headerKey(header), sample);
  const isText = named.side && !mostly(sample, looksLikeNumber) && sample.length > 0;
  // Of several expiry columns, one of dates is the most exact.
  const rank = field === 'expiry' && !mostly(sample, looksLikeDate) ? named.rank + 100 : named.rank;
  return field && !isText ? { ...named, field, rank: sample.length === 0 ? rank + BY_CONTENTS : rank } : null;
}

/** Names that mean different things to different vendors. */
function checkedField(field: FieldId, key: string, sample: readonly SheetCell[]): FieldId | null {
  const isNumeric = mostly(sample, looksLikeNumber);
  if (field === 'underlying' && isNumeric) return /underl|undl|basiswert|sous/.test(key) ? 'spot' : null;
  if (field === 'exercise-style' && key === 'exercise' && isNumeric) return 'strike';
  if (field === 'currency') return mostly(sample, (cell) => /^[a-z]{3}$/i.test(textOf(cell))) ? field : null;
  if (field === 'contract-size') return isNumeric ? field : null;
  if (field === 'option-type') {
    const isCode = (cell: SheetCell): boolean => /^(?:-?[012](?:[.,]0+)?|true|false)$/i.test(textOf(cell));
    return mostly(sample, isCode) || /call|put|cp|option|期权|買賣權/.test(key) ? field : null;
  }
  if (field === 'expiry' && key === 'time' && !isNumeric) return mostly(sample, looksLikeDate) ? 'trade-time' : null;
  if (field === 'last' && mostly(sample, looksLikeDate)) return 'trade-time';
  if (field === 'expiry-month' && !mostly(sample, (cell) => /^(?:\d\d?|\p{L}+)$/u.test(textOf(cell)))) return 'expiry';
  if (field === 'expiry-day' && !mostly(sample, (cell) => /^-?\d{1,4}$/.test(textOf(cell)))) return 'expiry';
  if (field.endsWith('vol') && key.endsWith('vol') && !/imp|iv|mid/.test(key) && isVolume(sample)) return null;
  return field === 'symbol' ? null : field;
}

function isVolume(sample: readonly SheetCell[]): boolean {
  const counts = sample.map((cell) => Number(textOf(cell).replace(/,(?=\d{3})/g, '')));
  return counts.every(Number.isInteger) && counts.some((count) => count < 3 || count > 200);
}

/** Where the type does not change from row to row, a name that comes twice is the call's and then the put's. */
function assignSides(table: DataTable, candidates: RankedColumn[]): boolean {
  const types = candidates.filter(({ field }) => field === 'option-type');
  if (types.some(({ index }) => new Set(sampleOf(table, index).map(sideNamed).filter(Boolean)).size !== 1))
    return false;
  const unsided = candidates.filter(({ field, side }) => isQuoteField(field) && !side);
  const pairs = [...Map.groupBy(unsided, ({ field, rank }) => `${field} ${rank}`).values()].filter(
    (same) => same.length === 2,
  );
  const hasSymbol = unsided.filter(({ field }) => field === 'symbol').length === 1;
  const band = table.sheet.rows.slice(Math.max(table.headerRow - 2, 0), table.headerRow + 1).flat();
  const namedFirst = band.map(sideNamed).find((side) => side !== undefined);
  const strike = candidates.find(({ field }) => field === 'strike')?.index ?? -1;
  const isAroundStrike = pairs.some(([left, right]) => left.index < strike && strike < right.index);
  const isSided = isAroundStrike || (types.length === 0 && (namedFirst || pairs.length > 1));
  if (hasSymbol || !isSided) return false;
  for (const [left, right] of pairs) {
    [left.side, right.side] = namedFirst === 'put' ? ['put', 'call'] : ['call', 'put'];
  }
  return pairs.length > 0;
}

function bestOfEach(table: DataTable, candidates: readonly RankedColumn[]): DataColumn[] {
  return [...Map.groupBy(candidates, roleName).values()].flatMap((same): DataColumn | DataColumn[] => {
    const [best, next] = same.toSorted((a, b) => a.rank - b.rank);
    if (
      next &&
      !['trade-time', 'currency', 'contract-size'].includes(best.field) &&
      headerOf(table, best) === headerOf(table, next) &&
      differ(table, best, next)
    ) {
      const letters = `${columnLetter(best.index)} and ${columnLetter(next.index)}`;
      throw new MappingError(`${placeOf(table.sheet, table.headerRow)}: ${nameOf(table, best)} is both ${letters}.`);
    }
    const { index, field, side } = best;
    // A time to expiry beside the expiry's date tells the quote date, should nothing else.
    const isTime = field === 'expiry' && next && /^(?:t|texp|tau|ttm|tte)$/.test(headerKey(headerOf(table, next)));
    const isYears = isTime && !candidates.some((other) => other.field === 'years');
    return isYears
      ? [
          { index, field },
          { index: next.index, field: 'years' },
        ]
      : { index, field, side };
  });
}

function differ(table: DataTable, first: DataColumn, second: DataColumn): boolean {
  const others = cellsOf(table, second);
  return cellsOf(table, first).some((cell, at) => cell !== others[at] && cell !== null && others[at] !== null);
}

/** Beside vols, a "price" or "close" that stays the same from strike to strike is the underlying's. */
function withSpotAmongPrices(table: DataTable, columns: DataColumn[]): DataColumn[] {
  const has = (...fields: FieldId[]): boolean => columns.some(({ field }) => fields.includes(field));
  if (has('spot') || !has('vol', 'bid-vol') || !has('strike', 'moneyness') || table.rows.length < 3) return columns;
  const isLevel = ({ field, side, index }: DataColumn): boolean => {
    if (side || (field !== 'price' && field !== 'last')) return false;
    const cells = cellsOf(table, { index }).slice(0, 500);
    const changes = cells.filter((cell, at) => at > 0 && cell !== cells[at - 1]).length;
    return (
      changes < cells.length / 5 && cells.every((cell) => /[1-9]/.test(textOf(cell)) && !/^0[.,]/.test(textOf(cell)))
    );
  };
  const level = columns.find(isLevel);
  return columns.map((column) => (column === level ? { index: column.index, field: 'spot' } : column));
}
