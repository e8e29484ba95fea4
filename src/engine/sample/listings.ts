import { addDays, addMonths, daysBetween, type IsoDate, nthWeekdayOfMonth } from '../market/dates.ts';

// What an exchange lists: expiries that thin out with time, and round strikes.

const FRIDAY = 5;
const FEWEST_DAYS = 5;
/** Every month, quarter, half year and year, each up to so many months ahead. */
const CYCLES = [
  { everyMonths: 1, within: 4 },
  { everyMonths: 3, within: 15 },
  { everyMonths: 6, within: 36 },
  { everyMonths: 12, within: 60 },
];
const STRIKE_STEPS = [25, 50, 100, 200, 250, 500];
const STRIKE_RANGE = { lowest: 0.5, highest: 1.6, deviationsBelow: 3, deviationsAbove: 2.2, mostStrikes: 15 };

function thirdFriday(date: IsoDate, monthsAhead: number): IsoDate {
  const [year, month] = addMonths(date, monthsAhead).split('-').map(Number);
  return nthWeekdayOfMonth(year, month, FRIDAY, 3);
}

export function listedExpiries(date: IsoDate): IsoDate[] {
  const month = Number(date.slice(5, 7));
  return Array.from({ length: CYCLES[CYCLES.length - 1].within + 1 }, (_, ahead) => ahead)
    .filter((ahead) => CYCLES.some(({ everyMonths, within }) => ahead <= within && (month + ahead) % everyMonths === 0))
    .map((ahead) => thirdFriday(date, ahead))
    .filter((expiry) => daysBetween(date, expiry) >= FEWEST_DAYS);
}

/** A volatility index's options end 30 days before a monthly expiry. */
export function listedIndexExpiries(date: IsoDate): IsoDate[] {
  return [1, 2, 3, 4, 5, 6, 7, 8, 9]
    .map((ahead) => addDays(thirdFriday(date, ahead), -30))
    .filter((expiry) => daysBetween(date, expiry) >= FEWEST_DAYS);
}

/** `deviation` is the at-the-money vol times the root of the years. */
export function listedStrikes(spot: number, deviation: number): number[] {
  const { lowest, highest, deviationsBelow, deviationsAbove, mostStrikes } = STRIKE_RANGE;
  const from = spot * Math.max(Math.exp(-deviationsBelow * deviation), lowest);
  const to = spot * Math.min(Math.exp(deviationsAbove * deviation), highest);
  const step = STRIKE_STEPS.find((size) => (to - from) / size < mostStrikes) ?? STRIKE_STEPS[STRIKE_STEPS.length - 1];
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, at) => (first + at) * step);
}
