import { expect } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { readMarketFiles } from '../../src/main/import/market/read.ts';
import { DATE, forwardOf, OPTIONS, RATE, volOf } from './invented-quotes.ts';

export const file = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });
export const csv = (rows, delimiter = ',') => rows.map((row) => row.join(delimiter)).join('\n');
export const csvFile = (rows, name = 'quotes.csv', delimiter = ',') => file(name, csv(rows, delimiter));

export async function workbook(sheets, name = 'quotes.xlsx') {
  const contents = Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }));
  return { name, bytes: await writeXlsxFile(contents).toBuffer() };
}

const NOTHING_KNOWN = { mappings: [], curves: [], closes: [], spots: [] };

export function tryReading(files, { curve, known, ...options } = {}) {
  const request = { files: [files].flat(), curve, options: { underlying: 'IDX', ...options } };
  return readMarketFiles({ ...request, known: { ...NOTHING_KNOWN, ...known } }, async () => {});
}

export async function read(files, options) {
  const { contents, problem } = await tryReading(files, options);
  if (problem) throw new Error(problem.message);
  return contents;
}

export async function problemOf(files, options) {
  const { problem } = await tryReading(files, options);
  expect(problem, 'the files were read').not.toBeNull();
  return problem;
}

/** The day holds the invented market: each expiry, forward, discount, strike and vol. */
export function expectInventedSurface({ surface }, { digits = 5, options = OPTIONS } = {}) {
  expect(surface.date).toBe(DATE);
  const quotes = surface.slices.flatMap((slice) => slice.quotes.map((quote) => ({ ...slice, ...quote })));
  expect(quotes.map(({ expiry, strike }) => [expiry, strike])).toEqual(
    options.map(({ expiry, strike }) => [expiry, strike]),
  );
  quotes.forEach(({ forward, discount, impliedVol }, at) => {
    const { years, strike } = options[at];
    expect(forward / forwardOf(years)).toBeCloseTo(1, digits);
    expect(discount).toBeCloseTo(Math.exp(-RATE * years), digits);
    expect(impliedVol).toBeCloseTo(volOf(strike, years), digits - 1);
  });
}
