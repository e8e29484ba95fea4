import { InputError } from '../errors.ts';
import { dateOfDayNumber, dayNumber, type IsoDate } from '../market/dates.ts';
import { itemsOf, type TermValue } from './field.ts';
import { products } from './index.ts';
import { JOINT_KEYS } from './joint-terms.ts';
import { isLevel, type Level } from './level.ts';
import { familyOf, type Trade } from './trade.ts';

/** A term that can be varied. Its values are numbers: levels, fractions or day numbers. */
export interface SweepAxis {
  column: string;
  label: string;
  scale: 'level' | 'percent' | 'date';
  /** Null for a floor or a cap that the trade does not have. */
  current: number | null;
  /** The span to show where the user gives none. */
  from: number;
  to: number;
}

const MATURITY = 'maturity_date';
const LEVEL_SPAN = 0.2;
const FRACTION_SPAN = 0.1;

export function sweepAxesOf(trade: Trade, date: IsoDate): SweepAxis[] {
  const terms = Object.entries(products.get(trade.product).fields).flatMap(([key, field]): SweepAxis[] => {
    const { column, label } = field;
    if (field.past || JOINT_KEYS.includes(key)) return [];
    const [term] = itemsOf(trade.terms[key]);
    if (isLevel(term)) {
      if (term.value === 0) return [];
      const span = { from: term.value * (1 - LEVEL_SPAN), to: term.value * (1 + LEVEL_SPAN) };
      return [{ column, label, scale: term.relative ? 'percent' : 'level', current: term.value, ...span }];
    }
    if (field.kind === 'fractions' && typeof term === 'number' && term > 0) {
      return [{ column, label, scale: 'percent', current: term, from: 0, to: 2 * term }];
    }
    if (field.kind !== 'fraction') return [];
    const current = typeof term === 'number' ? term : null;
    if (field.usualSpan) {
      const ends = [field.usualSpan.from, field.usualSpan.to, current || field.usualSpan.from];
      return [{ column, label, scale: 'percent', current, from: Math.min(...ends), to: Math.max(...ends) }];
    }
    const middle = current ?? (column.endsWith('cap') ? FRACTION_SPAN : 0);
    return [{ column, label, scale: 'percent', current, from: middle - FRACTION_SPAN, to: middle + FRACTION_SPAN }];
  });
  // A note ends with the last date that it lists.
  if (familyOf(trade) === 'note' && (trade.terms.fixingDates || trade.terms.paymentDates)) return terms;
  const first = Math.max(dayNumber(date), dayNumber(trade.startDate ?? date));
  const current = dayNumber(trade.maturityDate);
  const left = current > first ? current - first : 365;
  const span = { from: first + Math.ceil(left / 10), to: first + 2 * left - Math.ceil(left / 10) };
  return [...terms, { column: MATURITY, label: 'Maturity', scale: 'date', current, ...span }];
}

export function chooseAxis(axes: readonly SweepAxis[], column: string | undefined): SweepAxis {
  const axis = axes.find((candidate) => candidate.column === (column ?? candidate.column));
  if (axis) return axis;
  throw new InputError(
    `This trade has no "${column}" to vary. Choose from: ${axes.map((one) => one.column).join(', ')}.`,
  );
}

/** Equally spaced, both ends included. */
export function sweepValues({ from, to, scale }: SweepAxis, count: number): number[] {
  const values = Array.from({ length: count }, (_, index) => from + ((to - from) * index) / (count - 1));
  return [...new Set(values.map((value) => (scale === 'date' ? Math.round(value) : Number(value.toFixed(10)))))];
}

/** A list keeps its shape: its first value becomes `value`, and the others move by as much. */
function variedTerm(term: TermValue, value: number): TermValue {
  if (!Array.isArray(term)) return isLevel(term) ? { ...term, value } : value;
  const items = itemsOf(term);
  const figures = items.map((item) => (isLevel(item) ? item.value : Number(item)));
  const moved = figures.map((figure) => Number((figure + value - figures[0]).toFixed(10)));
  return items.every(isLevel) ? items.map((level, at): Level => ({ ...level, value: moved[at] })) : moved;
}

/** Not validated: a floor may pass its cap. It has no mark, which belongs to the trade as it is. */
export function variedTrade(trade: Trade, { column }: SweepAxis, value: number): Trade {
  if (column === MATURITY) return { ...trade, mark: null, maturityDate: dateOfDayNumber(value) };
  const terms = Object.entries(products.get(trade.product).fields).map(([key, field]) => {
    const term = trade.terms[key];
    return [key, field.column !== column ? term : variedTerm(term, value)];
  });
  return { ...trade, mark: null, terms: Object.fromEntries(terms) };
}
