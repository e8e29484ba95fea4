// The variance that the market's options replicate over a swap's life, with no model of how the vol moves.
import { type MarketSurface, quotedRangeAt } from '../../local-vol/market-surface.ts';
import { impliedVolAt, priceOnLocalVol } from '../../local-vol/pricing.ts';
import { cashAfter, discountAt, forwardAt, type TermStructure } from '../../market/term-structure.ts';
import { sum } from '../../math/statistics.ts';
import { stripThrough } from '../../payoff/log-contract.ts';
import {
  fixedVarianceOf,
  RETURNS_A_YEAR,
  type SwapContract,
  settlementOf,
} from '../../products/catalogue/swaps/payoff.ts';

/** Variances are yearly, by the swap's own count of returns. */
export interface SwapOutlook {
  kind: 'swap';
  strikeVol: number;
  capVol: number | null;
  pastReturns: number;
  returnsToCome: number;
  /** Null before the first return. */
  realisedVol: number | null;
  /** Of the returns to come. */
  replicatedVariance: number;
  replicatedVol: number;
  /** The share of the options' cost that lies at strikes that are not quoted. All of it after the last expiry. */
  shareBeyondQuotes: number;
  /** From start to maturity: the root of the past's variance and the replicated one together. */
  wholeLifeVol: number;
  /** Of a variance swap on the same strike with no cap. Null for a quanto, which the options do not replicate. */
  uncappedValue: number | null;
}

/** Log strikes in at-the-money deviations: a fortieth of one apart at the money, and out to where no price is left. */
const DEVIATIONS = Array.from({ length: 321 }, (_, at) => Math.sinh((at - 160) / 40));
/** The surface's own mesh ends a little beyond these log strikes. */
const LOG_STRIKE_LIMITS = { least: -10, most: 7 };

/** In years: too short for anything but an ex-date's drop. */
const MOMENT = 1e-9;

export function swapOutlookOf(contract: SwapContract, surface: MarketSurface, curves: TermStructure): SwapOutlook {
  const { strikeVol, capVol, past, returns, start, maturity } = contract;
  const toMaturity = replicate(surface, curves, maturity);
  const exDates = new Set(
    curves.payouts?.map(({ years }) => years).filter((years) => years > start && years <= maturity),
  );
  const squares =
    toMaturity.total -
    (start > 0 ? replicate(surface, curves, start).total : 0) +
    sum([...exDates].map((years) => changeOnExDate(surface, curves, years)));
  const returnsToCome = returns - past.returns;
  const replicatedVariance = (RETURNS_A_YEAR * squares) / returnsToCome;
  const wholeLife = fixedVarianceOf(contract) + (RETURNS_A_YEAR * squares) / returns;
  const uncapped = settlementOf({ ...contract, on: 'variance', capVol: null }, wholeLife);
  return {
    kind: 'swap',
    ...{ strikeVol, capVol, pastReturns: past.returns, returnsToCome },
    realisedVol: past.returns > 0 ? past.vol : null,
    replicatedVariance,
    replicatedVol: Math.sqrt(replicatedVariance),
    shareBeyondQuotes: toMaturity.beyondQuotes / toMaturity.total,
    wholeLifeVol: Math.sqrt(wholeLife),
    uncappedValue: contract.isQuanto ? null : uncapped * discountAt(curves, maturity),
  };
}

/**
 * A cash dividend leaves a larger share of the spot at risk, so the strip is rolled on its ex-date (Buehler 2010). The
 * drop is a return too, and for cash a larger one where the spot is low.
 */
function changeOnExDate(surface: MarketSurface, curves: TermStructure, years: number): number {
  const eve = years - MOMENT;
  const drop = Math.log(forwardAt(curves, years) / forwardAt(curves, eve));
  if (!curves.payouts?.some((payout) => payout.years === years && payout.cash > 0)) return drop ** 2;
  const [before, after] = [eve, years].map((time) => replicate(surface, curves, time).total);
  // The mean of (forward / spot)^2, were the spot lognormal.
  return before - after + drop ** 2 * Math.exp(3 * before);
}

/** Twice the log contract on the spot: the sum of its squared returns up to `years`, if it never jumps or pays cash. */
function replicate(
  surface: MarketSurface,
  curves: TermStructure,
  years: number,
): { total: number; beyondQuotes: number } {
  const { localVol } = surface;
  const deviation = (impliedVolAt(localVol, years, 0) ?? Number.NaN) * Math.sqrt(years);
  const logStrikes = DEVIATIONS.map((each) => each * deviation).filter(
    (each) => each > LOG_STRIKE_LIMITS.least && each < LOG_STRIKE_LIMITS.most,
  );
  // The surface is that of the spot less its cash dividends to come, and the strip is on the whole spot.
  const cash = cashAfter(curves, years) / forwardAt(curves, years);
  const strip = stripThrough(logStrikes.map((each) => 1 + (1 - cash) * Math.expm1(each)));
  const strikes = strip.map(({ strike }) => (strike - cash) / (1 - cash));
  const signedStrikes = strip.map(({ optionType }, at) => (optionType === 'put' ? -strikes[at] : strikes[at]));
  const [prices] = priceOnLocalVol(localVol, [{ kind: 'european', years, forward: 1, signedStrikes }]);
  const costs = strip.map(({ weight }, at) => 2 * weight * (1 - cash) * prices[at]);
  const [low, high] = quotedRangeAt(surface, years) ?? [Infinity, -Infinity];
  const isBeyond = (strike: number): boolean => Math.log(strike) < low || Math.log(strike) > high;
  return { total: sum(costs), beyondQuotes: sum(costs.filter((_, at) => isBeyond(strikes[at]))) };
}
