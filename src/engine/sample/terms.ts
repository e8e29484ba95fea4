import type { OptionType } from '../market/surface.ts';
import { relativeLevel } from '../products/level.ts';
import type { Schedule } from '../products/schedule.ts';
import type { TradeInput } from '../products/trade.ts';

// Short ways to write a payoff. Strikes and barriers are multiples of the spot on the start date.

export type ProductTerms = Pick<TradeInput, 'product' | 'terms'>;
type MoreTerms = TradeInput['terms'];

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
