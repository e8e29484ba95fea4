import { expect, test } from 'vitest';
import { modelStandings } from '../../src/presentation/basis-words.ts';

const cells = ['ap', 'rp'].map((functional) => ({ model: 'svj-cj', functional, procedure: 'full' }));
const counts = { admitted: true, reason: null };
const collapsed = () => ({ admitted: false, reason: 'It has collapsed.' });
const standingOf = (...standings) =>
  modelStandings({ admission: { models: [{ model: 'svj-cj', error: 0.004 }] }, standings }, cells)[0];

test('a reason that holds for one cell of a model names that cell', () => {
  expect(standingOf([counts, counts], [counts, collapsed()])).toMatchObject({
    standing: 'in-part',
    reason: 'Fitted by relative price error: It has collapsed.',
  });
  expect(standingOf([collapsed(), collapsed()])).toMatchObject({ standing: 'left-out', reason: 'It has collapsed.' });
});
