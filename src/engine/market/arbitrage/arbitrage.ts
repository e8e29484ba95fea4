import { formatCount, formatFixed, formatNumber } from '../../../common/format.ts';
import { interpolateLinearly } from '../../math/interpolation.ts';
import type { IsoDate } from '../dates.ts';
import type { DataFinding, Quote, Slice, Surface } from '../surface.ts';
import { cheapestCover, NEGLIGIBLE_PRICE, type UnitCalls, unitCall, unitCallsOf, unitIntrinsic } from './unit-calls.ts';

// The static conditions of Carr and Madan (2005) and Davis and Hobson (2007). Each asks whether a quote can be sold for
// more than a mix of other quotes that covers it, so no finding rests on an interpolated smile.

export type ArbitrageKind = 'bounds' | 'vertical' | 'butterfly' | 'calendar';

/** One quote that is too dear against others. */
export interface Arbitrage {
  kind: ArbitrageKind;
  expiry: IsoDate;
  strike: number;
  /** Today's gain on one option at the mids, in the underlying's points. */
  gain: number;
  /** The same, selling at the bid and buying at the ask. Zero where the spreads absorb it. */
  gainAfterSpreads: number;
}

/** A smaller gain, as a share of spot, is what rounding prices to ticks leaves behind. */
const MATERIAL_GAIN = 1e-5;

const DESCRIPTIONS: Record<ArbitrageKind, { name: string; cause: string }> = {
  bounds: { name: 'Price bounds broken', cause: 'worth no more than intrinsic value, or as much as the underlying' },
  vertical: { name: 'Vertical arbitrage', cause: 'dearer than an option that is further in the money' },
  butterfly: { name: 'Butterfly arbitrage', cause: 'dearer than the mix of strikes on either side' },
  calendar: { name: 'Calendar arbitrage', cause: 'dearer than a later expiry at the same forward moneyness' },
};

/** At most two findings a kind, however long the chain: what can be traded, and what spreads or ticks explain. */
export function findArbitrage(surface: Surface): DataFinding[] {
  const isMaterial = ({ kind, gainAfterSpreads }: Arbitrage): boolean =>
    kind === 'bounds' || gainAfterSpreads > MATERIAL_GAIN * surface.spot;
  const all = listArbitrage(surface);
  return [true, false].flatMap((material) => {
    const byKind = Map.groupBy(
      all.filter((arbitrage) => isMaterial(arbitrage) === material),
      (arbitrage) => arbitrage.kind,
    );
    return [...byKind.values()].map((cases) => summarise(cases, material));
  });
}

/** Every quote at fault, by expiry. */
export function listArbitrage({ slices }: Surface): Arbitrage[] {
  const sound = slices.map((slice) => ({ ...slice, quotes: slice.quotes.filter((quote) => inBounds(slice, quote)) }));
  const mids = sound.map(unitCallsOf);
  const atMids = gainsOf(mids, mids);
  const hasSpreads = sound.some(({ quotes }) => quotes.some((quote) => quote.askVol !== undefined));
  const afterSpreads = hasSpreads ? gainsOf(sound.map(bidsOf), sound.map(asksOf)) : atMids;
  return sound.flatMap(({ expiry, forward, discount, quotes }, sliceAt) => {
    const found = outOfBounds(slices[sliceAt]);
    for (const kind of ['vertical', 'butterfly', 'calendar'] as const) {
      atMids[sliceAt][kind].forEach((gain, at) => {
        if (gain <= NEGLIGIBLE_PRICE) return;
        const gainAfterSpreads = Math.max(afterSpreads[sliceAt][kind][at], 0) * forward * discount;
        found.push({ kind, expiry, strike: quotes[at].strike, gain: gain * forward * discount, gainAfterSpreads });
      });
    }
    return found;
  });
}

function inBounds({ forward, years }: Slice, { strike, impliedVol }: Quote): boolean {
  return impliedVol > 0 && unitCall(strike / forward, years, impliedVol) < 1 - NEGLIGIBLE_PRICE;
}

function outOfBounds(slice: Slice): Arbitrage[] {
  return slice.quotes
    .filter((quote) => !inBounds(slice, quote))
    .map(({ strike }) => ({ kind: 'bounds', expiry: slice.expiry, strike, gain: 0, gainAfterSpreads: 0 }));
}

/** With an ask and no bid, nobody pays for the time value. */
function bidsOf({ quotes, forward, years }: Slice): UnitCalls {
  const moneyness = quotes.map((quote) => quote.strike / forward);
  const prices = quotes.map(({ bidVol, askVol, impliedVol }, at) => {
    const vol = bidVol ?? (askVol === undefined ? impliedVol : 0);
    return vol > 0 ? unitCall(moneyness[at], years, vol) : unitIntrinsic(moneyness[at]);
  });
  return { moneyness, prices };
}

function asksOf(slice: Slice): UnitCalls {
  const quotes = slice.quotes.map(({ strike, askVol, impliedVol }) => ({ strike, impliedVol: askVol ?? impliedVol }));
  return unitCallsOf({ ...slice, quotes });
}

type Gains = Record<Exclude<ArbitrageKind, 'bounds'>, number[]>;

/** For each slice and quote, what selling it and buying its cheapest cover of each kind brings in. */
function gainsOf(selling: readonly UnitCalls[], buying: readonly UnitCalls[]): Gains[] {
  const covers = buying.map(cheapestCover);
  return selling.map((sold, sliceAt) => {
    const gainsOver = (among: readonly UnitCalls[]): number[] =>
      sold.moneyness.map((strike, at) => {
        let cost = Number.POSITIVE_INFINITY;
        for (const cover of among) cost = Math.min(cost, interpolateLinearly(cover.moneyness, cover.prices, strike));
        return sold.prices[at] - cost;
      });
    return {
      vertical: verticalGains(sold, buying[sliceAt]),
      butterfly: gainsOver([covers[sliceAt]]),
      calendar: gainsOver(covers.slice(sliceAt + 1)),
    };
  });
}

/** A call against the cheapest call struck lower, and a put against the cheapest put struck higher. */
function verticalGains({ moneyness, prices: sold }: UnitCalls, { prices: bought }: UnitCalls): number[] {
  let cheapestCall = Number.POSITIVE_INFINITY;
  const gains = sold.map((price, at) => {
    cheapestCall = Math.min(cheapestCall, bought[at]);
    return price - cheapestCall;
  });
  let cheapestPut = Number.POSITIVE_INFINITY;
  for (let at = sold.length - 1; at >= 0; at--) {
    const callToPut = moneyness[at] - 1;
    cheapestPut = Math.min(cheapestPut, bought[at] + callToPut);
    gains[at] = Math.max(gains[at], sold[at] + callToPut - cheapestPut);
  }
  return gains;
}

function summarise(cases: readonly Arbitrage[], material: boolean): DataFinding {
  const sizeOf = (arbitrage: Arbitrage): number => (material ? arbitrage.gainAfterSpreads : arbitrage.gain);
  const worst = cases.reduce((largest, next) => (sizeOf(next) > sizeOf(largest) ? next : largest));
  const { kind, expiry, strike } = worst;
  const { name, cause } = DESCRIPTIONS[kind];
  const expiries = formatCount(new Set(cases.map((arbitrage) => arbitrage.expiry)).size, 'expiry', 'expiries');
  const extent = `${formatCount(cases.length, 'quote')} in ${expiries} ${cases.length === 1 ? 'is' : 'are'} ${cause}`;
  const place = `strike ${formatFixed(strike, Number.isInteger(strike) ? 0 : 2)}, expiry ${expiry}`;
  const net = material && worst.gainAfterSpreads < worst.gain ? ' after spreads' : '';
  const example =
    kind === 'bounds'
      ? `The first is at ${place}`
      : `The largest gain is ${formatNumber(sizeOf(worst), 2)} points${net}, at ${place}`;
  return {
    kind: `${kind}-arbitrage`,
    severity: material ? 'warning' : 'info',
    message: `${name}${material ? '' : ' within spreads or rounding'}: ${extent}. ${example}.`,
    expiry,
    strike,
  };
}
