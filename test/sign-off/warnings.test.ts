import { expect, test } from 'vitest';
import { doubtsOf, warningsInBrief } from '../../src/presentation/decision-effect.ts';

const slip = (id) => ({
  ...{ id, currency: null, mark: 87, adjustedMark: 0.87, verdict: 'breach' },
  ...{ range: { low: 8.6, high: 8.9 }, profit: -86, difference: -8, outside: 8 },
});

test('many doubtful marks do not crowd out the warnings that no list repeats', () => {
  const effect = { adjustments: ['A', 'B', 'C', 'D', 'E'].map(slip) };
  const others = ['A verdict rests on a typed price.', 'A decision is missing.'];
  expect(warningsInBrief([...doubtsOf(effect), ...others], effect)).toEqual([
    ...['A', 'B', 'C'].map((id) => expect.stringContaining(`${id}: the adjusted mark`)),
    'The list of exceptions shows 2 more.',
    ...others,
  ]);
  expect(warningsInBrief(others, null)).toEqual(others);
});
