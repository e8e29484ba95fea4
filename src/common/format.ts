// How figures read on screens, in the terminal, in alerts and in reports. A missing figure is a dash, never a zero.

type MaybeNumber = number | null | undefined;

export const NO_FIGURE = '–';

const formatsByDecimals = new Map<number, Intl.NumberFormat>();

export function isFigure(value: MaybeNumber): value is number {
  return typeof value === 'number' && Number.isFinite(value);
}

export function formatFixed(value: MaybeNumber, decimals: number): string {
  if (!isFigure(value)) return NO_FIGURE;
  return plainFixed(value, decimals) ?? localisedFixed(value, decimals);
}

/**
 * The same text without `Intl`, whose first use takes a process 25 ms. Null near a tie, which `toFixed` may round the
 * other way, and for more digits than that test can tell.
 */
function plainFixed(value: number, decimals: number): string | null {
  const units = Math.abs(value) * 10 ** decimals;
  if (!(units < 1e11) || Math.abs((units % 1) - 0.5) < 1e-4) return null;
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split('.');
  const sign = value < 0 && units > 0.5 ? '-' : '';
  return sign + whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '');
}

function localisedFixed(value: number, decimals: number): string {
  let format = formatsByDecimals.get(decimals);
  if (!format) {
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    format = new Intl.NumberFormat('en-US', { ...digits, signDisplay: 'negative' });
    formatsByDecimals.set(decimals, format);
  }
  return format.format(value);
}

/** The decimals that show `size` to so many significant digits. Use one size for a row or column, so that it aligns. */
export function decimalsFor(size: number, significantDigits = 5, most = 8): number {
  if (!isFigure(size) || size === 0) return 2;
  return Math.min(Math.max(significantDigits - 1 - Math.floor(Math.log10(Math.abs(size))), 0), most);
}

/** A price or a parameter. */
export function formatNumber(value: MaybeNumber, significantDigits = 5): string {
  return isFigure(value) ? formatFixed(value, decimalsFor(value, significantDigits)) : NO_FIGURE;
}

/** A position or a reserve, in whole units. */
export function formatMoney(value: MaybeNumber, currency?: string | null): string {
  const amount = formatFixed(value, 0);
  return currency && isFigure(value) ? `${amount} ${currency}` : amount;
}

/** 0.0132 reads 1.32%. */
export function formatPercent(fraction: MaybeNumber, decimals = 2): string {
  return isFigure(fraction) ? `${formatFixed(fraction * 100, decimals)}%` : NO_FIGURE;
}

export function formatDuration(seconds: MaybeNumber): string {
  if (!isFigure(seconds)) return NO_FIGURE;
  if (seconds < 1) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 90) return `${formatFixed(seconds, seconds < 10 ? 1 : 0)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${formatFixed(seconds / 3600, 1)} h`;
}

/** From an ISO timestamp in UTC. */
export function formatMoment(timestamp: string): string {
  return `${timestamp.slice(0, 10)} ${timestamp.slice(11, 16)} UTC`;
}

export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatFixed(count, 0)} ${count === 1 ? singular : plural}`;
}

/** 0.0132 reads "1.32 vol points". */
export function formatVolPoints(vol: number): string {
  return `${formatFixed(vol * 100, 2)} vol points`;
}

/** "A, B, C and 4 more". */
export function formatSome(names: readonly string[], most = 3): string {
  const shown = names.length > most ? [...names.slice(0, most), `${formatFixed(names.length - most, 0)} more`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
