import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { addDays } from '../../src/engine/market/dates.ts';
import { projectFolder } from './built.ts';

/** A synthetic day and a short book, for tests of anything but the sample, which may then grow at no cost to them. */
export const exampleMarket = join(projectFolder, 'test/fixtures/example/synthetic-surface.csv');
export const exampleBook = join(projectFolder, 'test/fixtures/example/synthetic-book.csv');

/** Two cells on few paths: a whole run in a moment. */
export const quickFlags = ['--models', 'heston', '--functionals', 'ai,ap', '--paths', '2000'];
export const quickPolicy = ['calibration.models=heston', 'calibration.functionals=ai,ap', 'simulation.paths=2000'];
export const quickOverrides = {
  calibration: { models: ['heston'], functionals: ['ai', 'ap'] },
  simulation: { paths: 2000 },
};

export const validateExample = ['validate', '--market', exampleMarket, '--underlying', 'SYNTH', '--book', exampleBook];

/** The same as the input of `runs.validate`. */
export function exampleValidation(overrides = quickOverrides) {
  const fileOf = (path) => ({ name: basename(path), bytes: readFileSync(path) });
  const market = { files: [fileOf(exampleMarket)], options: { underlying: 'SYNTH' } };
  return { market, book: { file: fileOf(exampleBook), options: {} }, overrides };
}

/** Long enough to be interrupted between two cells. */
export const slowOverrides = {
  calibration: { models: ['heston', 'bates', 'schoebel-zhu'], functionals: ['ai', 'ap'] },
  simulation: { paths: 40_000 },
};

/** A synthetic surface file of so many days, with a plain skew. */
export function manyDaysCsv(dayCount) {
  const lines = ['date,spot,expiry,strike,implied_vol,rate,dividend_yield'];
  for (let day = 0; day < dayCount; day++) {
    const date = addDays('2020-01-06', 7 * day);
    for (const days of [60, 180, 360, 720]) {
      for (let strike = 70; strike <= 130; strike += 2) {
        lines.push([date, 100, addDays(date, days), strike, (0.3 - strike / 1000).toFixed(3), 0.02, 0].join(','));
      }
    }
  }
  return lines.join('\n');
}
