import { expect, test } from 'vitest';
import { formatFixed } from '../../src/common/format.ts';
import { createRandom } from '../../src/engine/math/random.ts';

test.each([0, 1, 2, 5, 8])('a figure with %i decimals reads as Intl writes it', (decimals) => {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const intl = new Intl.NumberFormat('en-US', { ...digits, signDisplay: 'negative' });
  const random = createRandom(1);
  const drawn = Array.from({ length: 2000 }, () => 10 ** (24 * random.uniform() - 10));
  const ties = drawn.map((value) => Number(`${value.toFixed(decimals + 1).slice(0, -1)}5`));
  const values = [0, 1.005, 999.9999999, 1e21, ...drawn, ...ties].flatMap((value) => [value, -value]);
  expect(values.filter((value) => formatFixed(value, decimals) !== intl.format(value))).toEqual([]);
});
