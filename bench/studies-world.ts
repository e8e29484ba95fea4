import { isTradingDay } from '../src/engine/market/calendar.ts';
import { addDays, type IsoDate, weekdayOf, yearsBetween } from '../src/engine/market/dates.ts';
import { createRandom } from '../src/engine/math/random.ts';
import type { Service } from '../src/main/api/service.ts';

export const WORLD = { underlying: 'WORLD', vol: 0.2, rate: 0.05, dividendYield: 0.03, drift: 0.06 };

const FIRST_WEDNESDAY = '2000-01-05';
const WEDNESDAY = 3;

export interface HedgeErrors {
  product: string;
  hedge: string;
  trades: number;
  mean: number;
  deviation: number;
}

/** Flat surfaces over a spot that follows Black and Scholes, with a close every weekday or every Wednesday. */
export async function importWorld(service: Service, years: number, closes: 'daily' | 'weekly'): Promise<void> {
  const { underlying, vol, rate, dividendYield, drift } = WORLD;
  const random = createRandom(1);
  const isOpen = (date: IsoDate): boolean =>
    closes === 'daily' ? isTradingDay(date, new Set()) : weekdayOf(date) === WEDNESDAY;
  const rows = ['date,spot,expiry,strike,implied_vol,rate,dividend_yield'];
  let spot = 100;
  for (let date = FIRST_WEDNESDAY; yearsBetween(FIRST_WEDNESDAY, date) <= years; date = addDays(date, 1)) {
    const strikes = isOpen(date) ? [0.95 * spot, spot, 1.05 * spot] : [];
    for (const strike of strikes)
      rows.push([date, spot, addDays(date, 182), strike, vol, rate, dividendYield].join(','));
    const step = yearsBetween(date, addDays(date, 1));
    spot *= Math.exp((drift - (vol * vol) / 2) * step + vol * Math.sqrt(step) * random.normal());
  }
  const files = [{ name: 'world.csv', bytes: new TextEncoder().encode(rows.join('\n')) }];
  await service.call('import.market', { files, options: { underlying, synthetic: true } });
}

/** The hedging preset with the world's own model. `changes` give the products and the frequencies. */
export async function hedgeInWorld(service: Service, changes: Record<string, unknown>): Promise<HedgeErrors[]> {
  const calibration = { models: ['black-scholes'], smooth: false };
  const request = {
    preset: 'hedging',
    underlying: WORLD.underlying,
    changes: [{ calibration, pricingDays: 1000 }, changes],
  };
  const { definition } = await service.call('studies.define', request);
  const { id } = await service.call('studies.run', definition);
  const { tables } = await service.call('studies.results', { study: id });
  return (tables.find((table) => table.id === 'hedging-errors')?.rows ?? []).map((row) => ({
    product: String(row.product),
    hedge: String(row.hedge),
    trades: Number(row.trades),
    mean: Number(row.mean),
    deviation: Number(row.deviation),
  }));
}
