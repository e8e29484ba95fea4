import { median } from '../../../engine/math/statistics.ts';
import type { TermValue } from '../../../engine/products/field.ts';
import { namesIn, underlyingText } from '../../../engine/products/joint-terms.ts';
import { Unpriceable } from '../../../engine/products/resolution.ts';
import { type DataRow, headerWords } from '../table/header.ts';
import { isBlank, quoted, type SheetCell, textOf } from '../table/sheet.ts';
import { inFull } from './headings.ts';
import { outOfScope } from './phrases.ts';
import { type BookRow, invalid } from './row.ts';
import type { BookTable } from './table.ts';
import { flagNamed, isEarlyExercise } from './words.ts';

/** Words in an unread heading which suggest that the column changes a payoff. */
const PAYOFF_WORDS = new RegExp(
  '\\b(?:barr(?:ier)?s?|knock\\w*|ko|ki|trigger|strikes?|caps?|floors?|rebate|payout|coupon|participation|leverage|' +
    'gearing|weights?|weighting|window|fixings?|averaging|monitoring|resets?|exercise|frequency|freq|lock ?in|auto ?call\\w*|memory)\\d*\\b',
);
const SECOND_UNDERLYING = /^(?:(?:underlying|underlier|asset) ?[2-9b]|(?:second|2nd) (?:underlying|asset))$/;
const KIND_WORDS = /\b(?:double|dko|dki|dnt|quanto\w*|basket|(?:worst|best) ?of|multi ?(?:asset|underlying))\b/;
/** Figures worked out from the terms. */
const DERIVED_WORDS =
  /\b(?:distance|dist|probability|prob|shift|market|vol|delta|vega|next|remaining|hit date|event date|currency)\b/;
const SCALING_WORDS = /participation|leverage|gearing|weight/;
const SEVERAL_NAMES = /^[^;|]*\+[^;|]*$|^[A-Z0-9]{3,}(?: ?[/,&] ?[A-Z0-9]{3,})+$/;
const BASKET_NAME = /\b(?:basket|rainbow|(?:worst|best) ?of|multi ?(?:asset|underlying))\b/;
const LIST_THEM = 'a basket needs all its underlyings in the column underlying, with | between them';
const THOUSANDS = /(?:^|,)[-(]?\d{1,3},\d{3}(?:\.\d+)?\)?(?:,|$)/;

function unsupported(reason: string, evidence: string): Unpriceable {
  return new Unpriceable('unsupported', `${reason} (${evidence})`);
}

/** With | between a basket's names. A bare slash or comma may be part of one name, unless the row is called a basket. */
export function underlyingIn(row: BookRow, isCalledBasket: boolean): string | null {
  const text = row.text('underlying');
  if (text === null || /[|;]/.test(text)) return text;
  const separators = [/ [/+] /, ...(isCalledBasket ? [/[/+]/, /,/, / & /] : [])];
  const separator = separators.find((each) => each.test(text));
  return separator ? underlyingText(text.split(separator).map((name) => name.trim())) : text;
}

/** Refuses unlisted baskets and early-exercise trades, which would otherwise be priced as something simpler. */
export function checkScope(row: BookRow, underlying = ''): void {
  if (SEVERAL_NAMES.test(underlying) || BASKET_NAME.test(headerWords(underlying))) {
    throw unsupported(LIST_THEM, `underlying is ${quoted(underlying)}`);
  }
  const exercise = row.cell('exercise');
  const isEarly = exercise !== null && isEarlyExercise(exercise);
  if (isEarly === undefined) throw invalid(`exercise ${quoted(exercise)} is not european, american or bermudan`);
  if (isEarly) throw unsupported('early-exercise trades are not priced', `exercise is ${quoted(exercise)}`);
}

/** The currency that a row pays in, and whether it is a quanto once its other currencies are allowed for. */
export function paymentOf(row: BookRow, quanto: TermValue): { currency: string | undefined; quanto: TermValue } {
  const [own, booked, settled] = ['underlying_currency', 'currency', 'payment_currency'].map((meaning) =>
    row.text(meaning)?.normalize('NFKC').toUpperCase(),
  );
  const currency = settled ?? booked;
  if (booked && booked !== currency && !quanto) {
    const reason =
      'a payoff that is converted into another currency is not priced: if it is a quanto, set quanto to yes';
    throw unsupported(reason, `it is in ${booked} and ${currency}`);
  }
  const foreign = currency && own && namesIn(own).find((each) => each !== currency);
  if (foreign && quanto === false) {
    throw unsupported('composite trades are not priced', `it is in ${foreign} and ${currency}, and quanto is no`);
  }
  return { currency, quanto: foreign ? true : quanto };
}

/** Returns a check that refuses a row whose cells an unquoted delimiter has moved. */
export function createShiftCheck({ sheet, headerRow, columns, rows }: BookTable): (row: DataRow) => void {
  const width = sheet.rows[headerRow].findLastIndex((cell) => cell !== null) + 1;
  const overflow =
    sheet.delimiter === null ? [] : columns.filter(({ meaning, index }) => meaning === null && index >= width);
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
  };
}

/** Returns a check that refuses a row with anything in an unread column that might change its payoff. */
export function createUnreadCheck(table: BookTable): (row: DataRow) => void {
  const checkShift = createShiftCheck(table);
  const doubtful = table.columns.flatMap(({ heading, index, meaning }) => {
    const reason = meaning === null && doubtAbout(heading);
    return reason ? [{ heading, index, reason, scales: SCALING_WORDS.test(headerWords(heading)) }] : [];
  });
  return (row) => {
    checkShift(row);
    const found = doubtful.find(({ index, scales }) => !isNeutral(row.cells[index], scales));
    if (found) throw unsupported(found.reason, `"${found.heading}" is ${quoted(row.cells[found.index])}`);
  };
}

function doubtAbout(heading: string): string | undefined {
  const words = inFull(headerWords(heading));
  if (SECOND_UNDERLYING.test(words)) return LIST_THEM;
  if (!KIND_WORDS.test(words) && (!PAYOFF_WORDS.test(words) || DERIVED_WORDS.test(words))) return outOfScope(heading);
  return (
    outOfScope(heading) ??
    'a column that is not read may change the payoff: import the file again, and give the column its meaning or carry it along'
  );
}

function isNeutral(cell: SheetCell, scales: boolean): boolean {
  if (isBlank(cell)) return true;
  if (scales) return /^(?:1(?:[.,]0+)?|100(?:[.,]0+)? ?%)$/.test(textOf(cell));
  return flagNamed(cell) === false || /^0[.,]?0* ?%?$/.test(textOf(cell));
}
