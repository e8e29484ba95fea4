import { usualExerciseOf } from '../../../../engine/market/american/exercise-style.ts';
import type { ExerciseStyle, RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import { type SheetCell, textOf } from '../../table/sheet.ts';
import { columnFor, freeColumns, sampleOf, type TableReading, titleWords } from '../table.ts';

const WORDS = /^(?:ameri[ck]an\w*|américaine?|europ[eäé]\S*)(?:[ -]style)?$/i;

/** By the underlying's name, or else by the root of its options' symbols. */
export function usualExerciseFor(
  underlying: string | undefined,
  quotes: readonly RawQuote[],
): ExerciseStyle | undefined {
  return usualExerciseOf(underlying ?? '') ?? usualExerciseOf(quotes[0]?.root ?? '');
}

/** Gives each quote the style that the table states: by the user's answer, in a column, or in its title. */
export function markExerciseStyles({ table, options }: TableReading, quotes: readonly RawQuote[]): void {
  // Beside an index, "American" anywhere but under its own heading is more likely a region.
  const isIndex = usualExerciseFor(options.underlying, quotes) === 'european';
  const holdsStyles = (index: number): boolean => {
    const sample = sampleOf(table, index);
    return sample.length > 0 && sample.every((cell) => WORDS.test(textOf(cell)));
  };
  const column =
    columnFor(table, 'exercise-style')?.index ?? (isIndex ? undefined : freeColumns(table).find(holdsStyles));
  const ofTitle =
    !isIndex && /\bamerican (?:style|exercise|options?)\b/.test(titleWords(table)) ? 'american' : undefined;
  const cells = new Map(column === undefined ? [] : table.rows.map(({ index, cells }) => [index + 1, cells[column]]));
  for (const quote of quotes) {
    const style = options.exerciseStyle ?? styleNamed(cells.get(quote.row) ?? null, isIndex) ?? ofTitle;
    if (style) quote.exerciseStyle = style;
  }
}

/** An index option's "AM" is its settlement in the morning. */
function styleNamed(cell: SheetCell, isIndex: boolean): ExerciseStyle | undefined {
  const word = textOf(cell).toLowerCase();
  if (/^(?:a$|am[eé]r)/.test(word) || (word === 'am' && !isIndex)) return 'american';
  return /^(?:eu?$|eur)/.test(word) ? 'european' : undefined;
}
