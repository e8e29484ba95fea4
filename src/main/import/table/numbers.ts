import { type SheetCell, textOf } from './sheet.ts';

export type DecimalMark = 'point' | 'comma';

/** What a text would be under each decimal mark; NaN where it would be no number. */
export type NumberReadings = Record<DecimalMark, number>;

const NO_NUMBER: NumberReadings = { point: Number.NaN, comma: Number.NaN };
const CURRENCY = /^(?:[$€£¥₹]|USD|EUR|GBP|CHF|JPY|INR) ?| ?(?:[$€£¥₹]|USD|EUR|GBP|CHF|JPY|INR)$/;
/** Groups of three, or the Indian lakh and crore. */
const grouped = (mark: string): string => `[1-9]\\d{0,2}(?:${mark}\\d{3})+|[1-9]\\d?(?:${mark}\\d{2})+${mark}\\d{3}`;
const WITH_POINT = new RegExp(`^(?:(?:\\d+|${grouped("[, ']")})(?:\\.\\d*)?|\\.\\d+)(?:e[+-]?\\d+)?$`, 'i');
const WITH_COMMA = /^(?:(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d+)?|,\d+)(?:e[+-]?\d+)?$/i;
const LONGEST_NUMBER = 64;

export function isPercent(cell: SheetCell): boolean {
  return typeof cell === 'string' && /[%％]\)?$/.test(cell);
}

/** Reads 1,250.00, 1.250,00, 1'250, 3,12,585, (500), 500-, $12 and 6.5% (as 0.065). */
export function numberReadings(original: string): NumberReadings {
  if (original.length > LONGEST_NUMBER) return NO_NUMBER;
  let text = original.normalize('NFKC').replace(/[−–]/g, '-').replace(/’/g, "'").replace(/^'/, '');
  text = text.replace(CURRENCY, '');
  const negative = /^\((.*)\)(%?)$|^- ?(.*)$|^(.*)-$/.exec(text);
  text = (negative ? negative.slice(1).join('') : text.replace(/^\+/, '')).replace(CURRENCY, '');
  const percent = text.endsWith('%');
  if (percent) text = text.slice(0, -1).trimEnd();
  const signed = (digits: string): number => {
    const value = percent ? Number((Number(digits) / 100).toPrecision(15)) : Number(digits);
    return Number.isFinite(value) ? (negative ? 0 - value : value) : Number.NaN;
  };
  // Nobody groups the thousands of a percentage: its one mark is the decimal mark.
  const [canBePoint, canBeComma] = percent ? [!text.includes(','), !text.includes('.')] : [true, true];
  return {
    point: canBePoint && WITH_POINT.test(text) ? signed(text.replace(/[, ']/g, '')) : Number.NaN,
    comma: canBeComma && WITH_COMMA.test(text) ? signed(text.replace(/[. ']/g, '').replace(',', '.')) : Number.NaN,
  };
}

export function looksLikeNumber(cell: SheetCell): boolean {
  if (typeof cell !== 'string') return cell !== null;
  const { point, comma } = numberReadings(cell);
  return !Number.isNaN(point) || !Number.isNaN(comma);
}

/** The mark under which alone this cell is a number, if there is one. */
export function decimalMarkShownBy(cell: SheetCell): DecimalMark | null {
  if (typeof cell !== 'string' || !/[.,]/.test(cell)) return null;
  const { point, comma } = numberReadings(textOf(cell));
  if (Number.isNaN(point) === Number.isNaN(comma)) return null;
  return Number.isNaN(comma) ? 'point' : 'comma';
}
