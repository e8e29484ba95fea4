import { expect, test } from 'vitest';
import { FULL_PRECISION, QuotePricer, SEARCH_PRECISION } from '../../src/engine/calibration/quote-pricer.ts';
import { selectSample } from '../../src/engine/calibration/sample.ts';
import { calibrationSettingsSchema } from '../../src/engine/calibration/settings.ts';
import { centralStart } from '../../src/engine/calibration/starts.ts';
import { models } from '../../src/engine/models/index.ts';
import { marketLikeVol, surfaceOf } from './support.ts';

const sample = selectSample(surfaceOf(marketLikeVol), calibrationSettingsSchema.parse({}));

function differencesOf(model, columns, precision = FULL_PRECISION) {
  const pricer = new QuotePricer(sample.smiles, precision);
  const table = new Float64Array(pricer.quotes.length * columns.length);
  pricer.differences(columns.map(model.dynamics), 'price', table);
  return table;
}

// A variance that does not jump takes other formulas than its bump.
const cases = [...models.all.map((model) => [model.id, {}]), ['svj-cj', { varJumpMean: 0 }]];

test.each(cases)('the slopes of %s %o are those of models priced on their own', (id, changes) => {
  const model = models.get(id);
  const start = { ...centralStart(model, sample), ...changes };
  const moved = (name, step) => ({ ...start, [name]: start[name] + step });
  const names = Object.keys(start);
  const [bump, step] = [1e-7, 1e-5];
  const table = differencesOf(model, [start, ...names.map((name) => moved(name, bump))]);
  for (const [column, name] of names.entries()) {
    const [none, one, two] = [0, 1, 2].map((steps) => differencesOf(model, [moved(name, steps * step)]));
    for (const quote of none.keys()) {
      const slope = (4 * one[quote] - 3 * none[quote] - two[quote]) / (2 * step);
      const found = table[quote * (names.length + 1) + column + 1] / bump;
      expect(Math.abs(found - slope), name).toBeLessThan(1e-4 * (1 + Math.abs(slope)));
    }
  }
});

test.each(models.ids)('the search prices %s within 0.001 on a spot of 100', (id) => {
  const model = models.get(id);
  const start = centralStart(model, sample);
  const [rough, exact] = [SEARCH_PRECISION, FULL_PRECISION].map((each) => differencesOf(model, [start], each));
  expect(Math.max(...rough.map((price, quote) => Math.abs(price - exact[quote])))).toBeLessThan(0.001);
});
