// Arithmetic on series in which a day that failed or was not run is null.
import { correlation } from '../math/statistics.ts';
import type { Figure } from './findings.ts';

export function figure(value: number | null | undefined): Figure {
  return typeof value === 'number' && Number.isFinite(value) ? value : null;
}

export function present(values: readonly Figure[]): number[] {
  return values.filter((value) => value !== null);
}

/** A statistic of the values that are there. */
export function over(values: readonly Figure[], statistic: (values: number[]) => number): Figure {
  const given = present(values);
  return given.length > 0 ? figure(statistic(given)) : null;
}

export function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value));
}

export function smallest(values: readonly number[]): number {
  return values.reduce((least, value) => Math.min(least, value));
}

export function quotients(numerators: readonly Figure[], denominators: readonly Figure[]): Figure[] {
  return numerators.map((value, index) =>
    value === null ? null : figure(value / (denominators[index] ?? Number.NaN)),
  );
}

export function absolute(values: readonly Figure[]): Figure[] {
  return values.map((value) => (value === null ? null : Math.abs(value)));
}

/** Combines several series place by place, where all of them have a value. */
export function across(series: readonly Figure[][], combine: (values: number[]) => number | null): Figure[] {
  return (series[0] ?? []).map((_, place) => {
    const values = series.map((one) => one[place]);
    return values.every((value) => value !== null) ? figure(combine(values)) : null;
  });
}

/** Those with a value at half the places or more that the fullest has: one that seldom ran would empty the rest. */
export function mostlyPresent<Item>(items: readonly Item[], valuesOf: (item: Item) => readonly Figure[]): Item[] {
  const counts = items.map((item) => present(valuesOf(item)).length);
  const most = Math.max(...counts);
  return items.filter((_, index) => counts[index] > 0 && 2 * counts[index] >= most);
}

/** Over the places where both have a value; null for fewer than three. */
export function pairedCorrelation(xs: readonly Figure[], ys: readonly Figure[]): Figure {
  const both = (values: readonly Figure[]): number[] =>
    present(values.filter((_, index) => xs[index] !== null && ys[index] !== null));
  return both(xs).length < 3 ? null : figure(correlation(both(xs), both(ys)));
}
