import { hasPrice, type RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import type { OptionType } from '../../../../engine/market/surface.ts';
import { headerKey } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import type { QuestionError } from '../../table/question.ts';
import { CellError, isBlank, placeOf, quoted, type SheetCell, textOf } from '../../table/sheet.ts';
import { sideNamed } from '../columns/vocabulary.ts';
import { askAmong } from '../questions.ts';
import {
  cellsOf,
  columnFor,
  type DataTable,
  freeColumns,
  hasAny,
  isTyped,
  nameOf,
  type RowReader,
  rowReader,
  sampleOf,
  type TableReading,
} from '../table.ts';
import { checkSides } from './checks.ts';

interface TypeWords {
  types: Map<SheetCell, OptionType | undefined>;
  /** Codes and unknown words are given a side at first, which the prices then confirm or overturn. */
  presumed?: 'codes' | 'words';
}

const CALL_CODE = /^(?:1(?:[.,]0+)?|true)$/i;
const PUT_CODE = /^(?:(?:0|2|-1)(?:[.,]0+)?|false)$/i;
/** A word in fewer of the rows is a typing error. */
const LEAST_SHARE = 0.1;

function typeWordsOf({ table, options }: TableReading, index: number): TypeWords {
  const cells = cellsOf(table, { index }).filter((cell) => !isBlank(cell));
  const groups = [...Map.groupBy(cells, (cell) => cell)];
  const typesBy = (typeOf: (cell: SheetCell) => OptionType | undefined): TypeWords['types'] =>
    new Map(groups.map(([cell]) => [cell, typeOf(cell)]));
  const keyOf = (cell: SheetCell): string => textOf(cell).toLowerCase();
  const common = groups.filter(([, same]) => same.length >= LEAST_SHARE * cells.length).map(([cell]) => cell);
  const words = [...new Set(common.map(keyOf))];
  const withCall = (call: string | undefined): TypeWords['types'] =>
    typesBy((cell) => (keyOf(cell) === call ? 'call' : words.includes(keyOf(cell)) ? 'put' : undefined));
  if (common.length > 0 && common.every(sideNamed)) return { types: typesBy(sideNamed) };
  const given = options.callWord?.toLowerCase();
  if (given !== undefined && words.length <= 2) {
    if (words.length === 2 && !words.includes(given)) throw askForCallWord(table, index, common);
    return { types: withCall(given) };
  }
  const codeOf = (cell: SheetCell): OptionType | undefined =>
    CALL_CODE.test(textOf(cell)) ? 'call' : PUT_CODE.test(textOf(cell)) ? 'put' : undefined;
  if (common.every(codeOf)) return { types: typesBy(codeOf), presumed: 'codes' };
  return words.length <= 2 ? { types: withCall(words[0]), presumed: 'words' } : { types: typesBy(sideNamed) };
}

function askForCallWord(table: DataTable, index: number, words: readonly SheetCell[]): QuestionError {
  const text = `${placeOf(table.sheet)}: ${nameOf(table, { index })} says ${words.map(quoted).join(' and ')}. Which is a call?`;
  return askAmong('callWord', text, words.map(textOf));
}

export function optionTypeReader(reading: TableReading): RowReader<OptionType> | undefined {
  const column = columnFor(reading.table, 'option-type');
  if (!column) return undefined;
  const { types } = typeWordsOf(reading, column.index);
  return rowReader(reading.table, column, (cell) => {
    const type = types.get(cell);
    if (!type && !isBlank(cell)) throw new CellError(`${quoted(cell)} is neither call nor put`);
    return type ?? null;
  });
}

/** Holds the sides against the prices. Unknown words that the prices do not explain are asked about. */
export function settleOptionTypes(reading: TableReading, days: readonly (readonly RawQuote[])[]): void {
  const { table, note } = reading;
  const column = columnFor(table, 'option-type');
  const words = column && typeWordsOf(reading, column.index);
  const verdict = checkSides(table, days, table.sidesByPosition === true || words?.presumed !== undefined);
  if (!column || words?.presumed !== 'words') return;
  const sides = [...words.types].filter(([, type]) => type);
  if (verdict === 'unknown') {
    // One side's vols make the same smile whichever side it is.
    if (sides.length === 1 && !days.flat().some(hasPrice)) return;
    throw askForCallWord(
      table,
      column.index,
      sides.map(([word]) => word),
    );
  }
  const meanings = sides.map(
    ([word, type]) => `${quoted(word)} is a ${(type === 'call') === (verdict === 'confirmed') ? 'call' : 'put'}`,
  );
  note('implied-type', 'info', `${placeOf(table.sheet)}: by the slope of the prices, ${meanings.join(' and ')}.`);
}

/** Under any heading, two words that each option comes once with can only be call and put. */
export function withTypeColumn({ table, options }: TableReading): DataTable {
  const isSided = isTyped(table) || table.columns.some(({ side }) => side);
  if (isSided || options.columns || !hasAny(table, 'strike') || hasAny(table, 'quote-side')) return table;
  if (!hasAny(table, 'price', 'last', 'bid') && !options.callWord) return table;
  const terms = table.columns.filter(({ field }) => ['date', 'underlying', 'expiry', 'days', 'strike'].includes(field));
  const index = freeColumns(table).find((at) => {
    const words = new Set(sampleOf(table, at));
    if (words.size !== 2 || [...words].some((word) => looksLikeNumber(word) || /\d/.test(headerKey(word))))
      return false;
    const rows = [...Map.groupBy(table.rows, ({ cells }) => terms.map((term) => cells[term.index]).join()).values()];
    return rows.filter(([first, second]) => second && first.cells[at] !== second.cells[at]).length > rows.length / 2;
  });
  return index === undefined ? table : { ...table, columns: [...table.columns, { index, field: 'option-type' }] };
}
