import { readFileSync } from 'node:fs';
import { addDays } from '../../src/engine/market/dates.ts';
import type { Surface } from '../../src/engine/market/surface.ts';
import type { ModelParameters } from '../../src/engine/models/model.ts';
import { referencePath } from './shared-data.ts';

interface DaxReference {
  date: string;
  spot: number;
  days: number[];
  zeroRates: number[];
  strikes: number[];
  impliedVols: number[][];
  startingParameters: Record<string, ModelParameters>;
}

/** The DAX of 5 July 2002, with the starting parameters of QuantLib's own test. */
export function readDaxReference(): DaxReference & { surface: Surface } {
  const reference: DaxReference = JSON.parse(readFileSync(referencePath('dax-2002-07-05.json'), 'utf8'));
  const { date, spot, zeroRates, strikes, impliedVols } = reference;
  const slices = reference.days.map((days, column) => {
    const years = days / 365;
    const discount = Math.exp(-zeroRates[column] * years);
    const quotes = strikes.map((strike, row) => ({ strike, impliedVol: impliedVols[row][column] }));
    return { expiry: addDays(date, days), years, discount, forward: spot / discount, quotes };
  });
  return { ...reference, surface: { date, spot, slices } };
}
