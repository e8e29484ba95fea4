// The error functionals in words, for wherever there is more room than for "ap".

import { capitalised } from './format.ts';

const NAMES = new Map([
  ['ap', 'absolute price'],
  ['rp', 'relative price'],
  ['ai', 'absolute vol'],
  ['ri', 'relative vol'],
  ['rmse', 'root mean square price'],
  ['iv-rmse', 'root mean square vol'],
  ['aae', 'average absolute'],
  ['ape', 'average percentage'],
  ['arpe', 'average relative'],
  ['vega', 'vega-weighted'],
  ['volume', 'volume of vols'],
  ['volume-price', 'volume of prices'],
]);

/** Which error it minimises, in lower case. One that has no name here goes by its id. */
export function functionalName(id: string): string {
  return NAMES.get(id) ?? id;
}

/** With the id by which flags and narrow columns know it: "Absolute price (ap)". */
export function functionalTitle(id: string): string {
  const name = NAMES.get(id);
  return name ? `${capitalised(name)} (${id})` : id;
}

/** A fit's short label, such as "ap (ewma)", with its functional in words. A variant's label has none, and stays. */
export function spelledOut(label: string, { functional }: { functional: string }): string {
  const isNamed = label === functional || label.startsWith(`${functional} `);
  return isNamed ? functionalName(functional) + label.slice(functional.length) : label;
}
