import type { IsoDate } from '../market/dates.ts';
import type { OptionType } from '../market/surface.ts';
import { relativeLevel } from '../products/level.ts';
import type { Schedule } from '../products/schedule.ts';
import type { TradeInput } from '../products/trade.ts';

// Short ways to write a payoff. Strikes and barriers are multiples of the spot on the start date.

export type ProductTerms = Pick<TradeInput, 'product' | 'terms'>;
type MoreTerms = TradeInput['terms'];

/** On the main index and in its currency, unless it says otherwise. */
export type SampleTrade = [
  id: string,
  payoff: ProductTerms & Partial<Pick<TradeInput, 'underlying' | 'currency'>>,
  start: IsoDate,
  maturity: IsoDate,
  quantity: number,
];

export function struckAt(product: string, optionType: OptionType, strike: number, more: MoreTerms = {}): ProductTerms {
  return { product, terms: { optionType, strike: relativeLevel(strike), ...more } };
}

export function floating(product: string, optionType: OptionType, more: MoreTerms = {}): ProductTerms {
  return { product, terms: { optionType, strikeType: 'floating', ...more } };
}

/** Struck at the money. */
export function barrier(
  knock: 'in' | 'out',
  optionType: OptionType,
  level: number,
  more: MoreTerms = {},
): ProductTerms {
  const barrierType = `${level > 1 ? 'up' : 'down'}-and-${knock}`;
  return struckAt('barrier', optionType, 1, { barrierType, barrier: relativeLevel(level), ...more });
}

export function cliquet(periods: Schedule, localFloor: number, localCap: number, more: MoreTerms = {}): ProductTerms {
  return { product: 'cliquet', terms: { periods, localFloor, localCap, globalFloor: 0, ...more } };
}

/** Quarterly, with memory, and a knock-in at expiry. */
export function phoenix(coupon: number, couponLevel: number, knockIn: number, more: MoreTerms = {}): ProductTerms {
  return athena(coupon, knockIn, { fixings: 'quarterly', couponBarrier: relativeLevel(couponLevel), ...more });
}

/** Yearly. A call pays the coupons of all the years so far. */
export function athena(coupon: number, knockIn: number, more: MoreTerms = {}): ProductTerms {
  const levels = { autocallLevel: relativeLevel(1), barrier: relativeLevel(knockIn) };
  return { product: 'autocall', terms: { fixings: 'annual', coupon, memory: true, ...levels, ...more } };
}

/** A fixed quarterly coupon, and a knock-in on any close. */
export function reverseConvertible(coupon: number, knockIn: number, more: MoreTerms = {}): ProductTerms {
  return phoenix(coupon, 0, knockIn, { autocallLevel: null, memory: null, monitoring: 'daily', ...more });
}

export function swap(on: 'variance' | 'volatility', strike: number, more: MoreTerms = {}): ProductTerms {
  return { product: `${on}-swap`, terms: { strike: relativeLevel(strike), ...more } };
}

export function touch(barrierType: string, level: number, more: MoreTerms = {}): ProductTerms {
  return { product: 'touch', terms: { barrierType, barrier: relativeLevel(level), payout: 1000, ...more } };
}
