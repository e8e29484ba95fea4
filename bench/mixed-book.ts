import { rollForward } from '../src/engine/market/calendar.ts';
import { addDays, type IsoDate } from '../src/engine/market/dates.ts';
import type { OptionType } from '../src/engine/market/surface.ts';
import { createRandom, type Random } from '../src/engine/math/random.ts';
import { createTrade, type Trade } from '../src/engine/products/trade.ts';
import { rounded, SAMPLE_DATE } from '../src/engine/sample/history.ts';
import { SAMPLE_UNDERLYING, type SampleMarket } from '../src/engine/sample/market.ts';
import { withPasts } from '../src/engine/sample/past.ts';
import { barrier, cliquet, floating, type ProductTerms, struckAt } from '../src/engine/sample/terms.ts';
import { SAMPLE_CURRENCY } from '../src/engine/sample/underlyings.ts';

const DESKS = 8;
const SHARE_RUNNING = 0.6;
const LONGEST_DAYS_TO_RUN = 3 * 365;

function pick<Item>(random: Random, items: readonly Item[]): Item {
  return items[Math.floor(random.uniform() * items.length)];
}

function between(random: Random, low: number, high: number, decimals = 2): number {
  return rounded(low + (high - low) * random.uniform(), decimals);
}

/** Three in ten are barriers, two Asians, and one each of the other options. */
function randomPayoff(random: Random): ProductTerms {
  const type = pick<OptionType>(random, ['call', 'put']);
  const strike = between(random, 0.85, 1.15);
  const monitoring = pick(random, ['daily', 'daily', 'daily', 'weekly', 'monthly', 'continuous']);
  const level = pick(random, [between(random, 0.6, 0.9), between(random, 1.15, 1.5)]);
  const knock = barrier(pick(random, ['in', 'out'] as const), type, level, { monitoring });
  const asian = struckAt('asian', type, strike, { fixings: pick(random, ['weekly', 'monthly', 12]) });
  const cap = between(random, 0.02, 0.08);
  return pick(random, [
    ...[knock, knock, knock, asian, asian],
    struckAt('european', type, strike),
    struckAt('digital', type, strike, { payout: 1000 }),
    struckAt('forward-start', type, strike),
    floating('lookback', type, { monitoring }),
    cliquet(pick(random, [3, 6, 'quarterly'] as const), -cap, cap),
  ]);
}

/**
 * Any number of made-up trades on the sample's last day, with up to three years to run. The marks are arbitrary, so
 * nearly all are breaches: the most work for alerts and reports.
 */
export function mixedBook(market: SampleMarket, count: number, seed = 1): Trade[] {
  const random = createRandom(seed);
  const dayBetween = (from: number, to: number): IsoDate =>
    rollForward(addDays(SAMPLE_DATE, between(random, from, to, 0)), new Set());
  const trades = Array.from({ length: count }, (_, at) => {
    const payoff = randomPayoff(random);
    const isForward = payoff.product === 'forward-start';
    const started = random.uniform() < SHARE_RUNNING ? dayBetween(-500, -5) : SAMPLE_DATE;
    const scale = payoff.product === 'cliquet' ? 5000 : 1;
    const desk = between(random, 1, DESKS, 0);
    return createTrade({
      ...payoff,
      id: `SYN-${String(at + 1).padStart(5, '0')}`,
      underlying: SAMPLE_UNDERLYING,
      currency: SAMPLE_CURRENCY,
      desk: `Desk ${desk}`,
      trader: `Trader ${2 * desk - pick(random, [0, 1])}`,
      startDate: isForward ? dayBetween(30, 180) : started,
      maturityDate: dayBetween(isForward ? 270 : 60, LONGEST_DAYS_TO_RUN),
      quantity: pick(random, [-100, 100]) * between(random, 1, 30, 0) * scale,
      mark: between(random, 50 / scale, 600 / scale, 4),
      markDate: SAMPLE_DATE,
    });
  });
  return withPasts(trades, market);
}
