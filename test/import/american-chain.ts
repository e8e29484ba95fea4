// A synthetic share whose options are priced on a binomial tree, which shares nothing with the lattice under test.
import { blackPrice } from '../../src/engine/market/black.ts';
import { yearsBetween } from '../../src/engine/market/dates.ts';

export const DATE = '2025-01-15';
export const [SPOT, RATE] = [100, 0.05];
export const EXPIRIES = ['2025-01-24', '2025-02-21', '2025-06-20', '2026-01-16', '2027-01-15'];
export const DIVIDENDS = ['2025-02-19', '2025-08-20', '2026-02-18', '2026-08-19'].map((exDate) => ({
  exDate,
  kind: 'proportional',
  amount: 0.015,
}));
const STRIKES = Array.from({ length: 17 }, (_, at) => 60 + 5 * at);
const TREE_STEPS = 200;

export const volOf = (strike) => 0.28 - 0.1 * Math.log(strike / SPOT);

/** What the dividends leave of the spot. They are lost to a holder who has not exercised by the close before. */
const keptUntil = (years, dividends) =>
  dividends.reduce(
    (kept, { exDate, amount }) => (yearsBetween(DATE, exDate) - 1 / 365 < years ? kept * (1 - amount) : kept),
    1,
  );

export const forwardOf = (years, dividends) => SPOT * Math.exp(RATE * years) * keptUntil(years, dividends);

/** Black's price plus the tree's premium for early exercise. */
function priceOf(optionType, strike, years, dividends, isAmerican) {
  const [vol, sign, step] = [volOf(strike), optionType === 'call' ? 1 : -1, years / TREE_STEPS];
  const [forward, discount] = [forwardOf(years, dividends), Math.exp(-RATE * years)];
  const black = blackPrice({ optionType, strike, years, vol, forward, discount });
  if (!isAmerican) return black;
  const [up, carry] = [Math.exp(vol * Math.sqrt(step)), Math.exp(-RATE * step)];
  const chance = (1 / carry - 1 / up) / (up - 1 / up);
  const [american, european] = [0, 1].map(() => new Float64Array(TREE_STEPS + 2));
  for (let at = TREE_STEPS; at >= 0; at--) {
    let spot = SPOT * keptUntil(at * step, dividends) * up ** -at;
    for (let node = 0; node <= at; node++, spot *= up * up) {
      const gain = sign * (spot - strike);
      american[node] = Math.max(carry * (chance * american[node + 1] + (1 - chance) * american[node]), gain);
      const held = carry * (chance * european[node + 1] + (1 - chance) * european[node]);
      european[node] = at === TREE_STEPS ? american[node] : held;
    }
  }
  return black + american[0] - european[0];
}

/** With a header. A price under two cents has no bid. */
export function chainRows({ dividends = DIVIDENDS, isAmerican = true } = {}) {
  const rows = EXPIRIES.flatMap((expiry) =>
    STRIKES.flatMap((strike) =>
      ['call', 'put'].map((optionType) => {
        const price = priceOf(optionType, strike, yearsBetween(DATE, expiry), dividends, isAmerican);
        return [
          DATE,
          SPOT,
          expiry,
          strike,
          optionType,
          price < 0.02 ? 0 : (price - 0.01).toFixed(4),
          (price + 0.01).toFixed(4),
        ];
      }),
    ),
  );
  return [['date', 'spot', 'expiry', 'strike', 'option_type', 'bid', 'ask'], ...rows];
}
