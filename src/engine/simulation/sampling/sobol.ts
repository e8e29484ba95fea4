// Sobol's sequence, with the direction numbers of Joe and Kuo (2008).
import { remembered } from '../../../common/remembered.ts';
import { DIRECTION_NUMBERS } from './direction-numbers.ts';

export const SOBOL_DIMENSIONS = 1 + DIRECTION_NUMBERS.length;
const BITS = 32;

const known = new Map<number, Uint32Array>();

/** What each bit of a point's index adds to one coordinate. The bits are mirrored, as assembly/sobol.ts scrambles them. */
export function directionsOf(dimension: number): Uint32Array {
  return remembered(known, dimension, () => {
    if (dimension === 0) return Uint32Array.from({ length: BITS }, (_, bit) => 2 ** bit);
    const [polynomial, ...starts] = DIRECTION_NUMBERS[dimension - 1];
    const degree = starts.length;
    const directions = new Uint32Array(BITS);
    directions.set(starts.map((start, bit) => mirrored(start, bit + 1)));
    for (let bit = degree; bit < BITS; bit++) {
      directions[bit] = directions[bit - degree] << degree;
      for (let back = 1; back <= degree; back++) {
        if ((polynomial >> (degree - back)) & 1) directions[bit] ^= directions[bit - back];
      }
    }
    return directions;
  });
}

function mirrored(value: number, bits: number): number {
  let result = 0;
  for (let bit = 0; bit < bits; bit++) result |= ((value >> bit) & 1) << (bits - 1 - bit);
  return result;
}
