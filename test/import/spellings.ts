import { DATE, EXPIRIES, OPTIONS, RATE, SPOT, STRIKES, volOf, YIELD } from './invented-quotes.ts';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
export const spell = (iso, pattern) => {
  const [year, month, day] = iso.split('-');
  const parts = { YYYY: year, YY: year.slice(2), MON: MONTHS[month - 1], MM: month, DD: day };
  return pattern.replace(/YYYY|YY|MON|MM|DD/g, (part) => parts[part]);
};
export const german = (value) => value.toLocaleString('de-DE', { maximumFractionDigits: 6 });
export const percent = (vol) => (100 * vol).toFixed(4);
export const serial = (iso) => Date.parse(iso) / 86_400_000 + 25_569;
export const letter = (type) => type[0].toUpperCase();
export const transposed = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
export const TERMS = Object.entries(EXPIRIES).map(([expiry, days]) => ({ expiry, days, years: days / 365 }));
export const volsAt = (years, write = (vol) => vol) => STRIKES.map((strike) => write(volOf(strike, years)));
export const SHARES = STRIKES.map((strike) => (100 * strike) / SPOT);
export const CARRY = { rate: RATE, dividendYield: YIELD };
export const ALL = { date: DATE, spot: SPOT, ...CARRY };
export const ofExpiry = (expiry) => OPTIONS.filter((option) => option.expiry === expiry);
