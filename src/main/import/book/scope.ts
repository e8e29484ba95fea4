import { median } from '../../../engine/math/statistics.ts';
import { Unpriceable } from '../../../engine/products/resolution.ts';
import { type DataRow, headerWords } from '../table/header.ts';
import { isBlank, quoted, type SheetCell, textOf } from '../table/sheet.ts';
import { outOfScope } from './phrases.ts';
import { type BookRow, invalid } from './row.ts';
import type { BookTable } from './table.ts';
import { flagNamed, isEarlyExercise } from './words.ts';

/** Words in an unread heading which suggest that the column changes a payoff. */
const PAYOFF_WORDS = new RegExp(
  '\\b(?:barr(?:ier)?s?|knock\\w*|ko|ki|trigger|strikes?|caps?|floors?|rebate|payout|coupon|participation|leverage|' +
    'gearing|weights?|weighting|window|fixings?|averaging|monitoring|resets?|exercise|frequency|freq|lock ?in|auto ?call\\w*|memory)\\d*\\b',
);
const SECOND_UNDERLYING =
  /^(?:(?:underlying|underlier|asset) ?[2-9b]|(?:second|2nd) (?:underlying|asset)|underlyings)$/;
/** Figures worked out from the terms. */
const DERIVED_WORDS =
  /\b(?:distance|dist|probability|prob|shift|market|vol|delta|vega|next|remaining|hit date|event date|ccy|currency)\b/;
const SCALING_WORDS = /participation|leverage|gearing|weight/;
const SEVERAL_NAMES = /[;|+]|^[A-Z0-9]{3,}(?: ?[/,&] ?[A-Z0-9]{3,})+$/;
const THOUSANDS = /(?:^|,)[-(]?\d{1,3},\d{3}(?:\.\d+)?\)?(?:,|$)/;

function unsupported(reason: string, evidence: string): Unpriceable {
  return new Unpriceable('unsupported', `${reason} (${evidence})`);
}

/** Refuses quanto, multi-asset and early-exercise trades, which would otherwise be priced as something simpler. */
export function checkScope(row: BookRow): void {
  const underlying = row.text('underlying') ?? '';
  if (SEVERAL_NAMES.test(underlying) || outOfScope(underlying)?.startsWith('multi')) {
    throw unsupported('multi-asset trades are not priced', `underlying is ${quoted(underlying)}`);
  }
  const exercise = row.cell('exercise');
  const isEarly = exercise !== null && isEarlyExercise(exercise);
  if (isEarly === undefined) throw invalid(`exercise ${quoted(exercise)} is not european, american or bermudan`);
  if (isEarly) throw unsupported('early-exercise trades are not priced', `exercise is ${quoted(exercise)}`);
  const named = ['underlying_currency', 'currency', 'payment_currency'].flatMap((meaning) => row.text(meaning) ?? []);
  const currencies = [...new Set(named.map((currency) => currency.toUpperCase()))];
  if (currencies.length > 1) throw unsupported('quanto trades are not priced', `it is in ${currencies.join(' and ')}`);
}

/** Returns a check that refuses a row with anything in an unread column that might change its payoff. */
export function createUnreadCheck({ sheet, headerRow, columns, rows }: BookTable): (row: DataRow) => void {
  const width = sheet.rows[headerRow].findLastIndex((cell) => cell !== null) + 1;
  const unread = columns.filter(({ meaning }) => meaning === null);
  const overflow = sheet.delimiter === null ? [] : unread.filter(({ index }) => index >= width);
  const doubtful = unread.flatMap(({ heading, index }) => {
    const reason = doubtAbout(heading);
    return reason ? [{ heading, index, reason, scales: SCALING_WORDS.test(headerWords(heading)) }] : [];
  });
  const { widths = [] } = sheet;
  const usualWidth = Math.max(widths[headerRow], median(rows.map(({ index }) => widths[index])));
  return ({ cells, index: rowIndex }) => {
    // A comma in a figure pushes the last cell out even where that cell is empty.
    const isSplit = sheet.delimiter === ',' && widths[rowIndex] > usualWidth && THOUSANDS.test(cells.join());
    if (isSplit || overflow.some(({ index }) => cells[index] !== null)) {
      throw invalid(
        `the row has more cells than the header: put quotation marks round a value that holds "${sheet.delimiter}"`,
      );
    }
    const found = doubtful.find(({ index, scales }) => !isNeutral(cells[index], scales));
    if (found) throw unsupported(found.reason, `"${found.heading}" is ${quoted(cells[found.index])}`);
  };
}

function doubtAbout(heading: string): string | undefined {
  const words = headerWords(heading);
  if (SECOND_UNDERLYING.test(words)) return 'multi-asset trades are not priced';
  if (!PAYOFF_WORDS.test(words) || DERIVED_WORDS.test(words)) return outOfScope(heading);
  return (
    outOfScope(heading) ??
    'a column that is not read may change the payoff: map it to its meaning or to ignore, in the import dialog or with --book-column'
  );
}

function isNeutral(cell: SheetCell, scales: boolean): boolean {
  if (isBlank(cell)) return true;
  if (scales) return /^(?:1(?:[.,]0+)?|100(?:[.,]0+)? ?%)$/.test(textOf(cell));
  return flagNamed(cell) === false || /^0[.,]?0* ?%?$/.test(textOf(cell));
}
