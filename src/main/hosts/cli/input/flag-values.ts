import { InvalidArgumentError } from 'commander';
import { type IsoDate, isoDateSchema } from '../../../../engine/market/dates.ts';

/** An unset shell variable must not pass for a choice. */
export function textFlag(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It is empty.');
  return text;
}

/** For values that may hold a comma: the flag is repeated. */
export function repeatedFlag(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function numberFlag(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) {
    throw new InvalidArgumentError('Expected a number; rates and vols are decimals, such as 0.035.');
  }
  return Number(text);
}

export function integerFlag(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number ${range}.`);
  };
}

export function dateFlag(text: string): IsoDate {
  if (!isoDateSchema.safeParse(text).success) throw new InvalidArgumentError('Expected a real date as YYYY-MM-DD.');
  return text;
}

/** `a,b`. The flag may also be repeated. */
export function listFlag(text: string, earlier: string[] = []): string[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.includes('')) throw new InvalidArgumentError('Expected names separated by commas.');
  return [...new Set([...earlier, ...items])];
}

/** For a script that reads a version, and must not save over a later one. */
export const BASED_ON_FLAG = [
  '--based-on <version>',
  'refuse if the last version is not this one',
  integerFlag(1),
] as const;
