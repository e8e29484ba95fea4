import type { MarketChange, Money } from '../engine/risk/assessment.ts';
import type { Estimate } from '../engine/simulation/request.ts';
import { formatFixed, formatMoney, NO_FIGURE } from './format.ts';

/** 0.0132 reads "1.32 vol points". */
export function formatVolPoints(vol: number): string {
  return `${formatFixed(vol * 100, 2)} vol points`;
}

/** Amounts in different currencies stand side by side and are never added. */
export function formatAmounts(amounts: readonly Money[]): string {
  return amounts.map(({ amount, currency }) => formatMoney(amount, currency)).join(' · ') || NO_FIGURE;
}

export function formatEstimate(estimate: Estimate | null, format: (value: number) => string): string {
  if (estimate === null) return NO_FIGURE;
  const { value, standardError } = estimate;
  return standardError > 0 ? `${format(value)} ± ${format(standardError)}` : format(value);
}

/** "A, B, C and 4 more". */
export function formatSome(names: readonly string[], most = 3): string {
  const shown = names.length > most ? [...names.slice(0, most), `${formatFixed(names.length - most, 0)} more`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** A price can jump for no better reason than that the fit gained or lost an expiry. */
export function describeRegionChange({ expiriesEntered, expiriesLeft }: MarketChange): string {
  const listed = (expiries: string[], verb: string): string[] =>
    expiries.length === 0
      ? []
      : [`${expiries.length === 1 ? 'expiry' : 'expiries'} ${formatSome(expiries, 2)} ${verb}`];
  const events = [...listed(expiriesEntered, 'entered'), ...listed(expiriesLeft, 'left')];
  return `${events.join(' and ') || 'no expiry entered or left'} the region`;
}
