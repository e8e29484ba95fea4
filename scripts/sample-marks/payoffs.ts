// What a contract pays on one path of daily closes, written out plainly. Only what the sample's book needs is here.
import type { Monitoring } from '../../src/engine/payoff/paths.ts';
import type { Contract } from '../../src/engine/products/contract.ts';
import type { Path } from './model.ts';

export interface Timing {
  /** The place in a path of the close at a time. */
  dayAt(years: number): number;
  /** By place, in the currency paid. */
  discounts: readonly number[];
}

type Of<Kind extends Contract['kind']> = Extract<Contract, { kind: Kind }>;

/** Broadie, Glasserman and Kou (1997): how far an extreme between closes lies beyond them, in a day's deviations. */
const CONTINUITY = 0.5826;

function intrinsic(optionType: string, level: number, strike: number): number {
  return Math.max(optionType === 'call' ? level - strike : strike - level, 0);
}

function clip(value: number, floor: number | null, cap: number | null): number {
  return Math.min(Math.max(value, floor ?? -Infinity), cap ?? Infinity);
}

/** The first monitoring day that passes the test, or -1. */
function findWatched(
  watch: { monitoring: Monitoring; maturity: number },
  { dayAt }: Timing,
  test: (day: number) => boolean,
): number {
  if (watch.monitoring.kind === 'times') return watch.monitoring.times.map(dayAt).find(test) ?? -1;
  for (let day = 1, last = dayAt(watch.maturity); day <= last; day++) if (test(day)) return day;
  return -1;
}

function firstHit(contract: Of<'barrier' | 'touch'>, { closes, deviations }: Path, timing: Timing): number {
  const { barrier, direction, upperBarrier = Infinity, monitoring } = contract;
  const [low, high] = direction === 'up' ? [0, barrier] : [barrier, upperBarrier];
  const reach = monitoring.kind === 'continuous' ? CONTINUITY : 0;
  return findWatched(contract, timing, (day) => {
    const within = reach * deviations[day] * closes[day];
    return closes[day] - within <= low || closes[day] + within >= high;
  });
}

function asianPayoff(
  { optionType, strike, average, fixings, past }: Of<'asian'>,
  { closes }: Path,
  final: number,
  { dayAt }: Timing,
): number {
  const [into, back] = average === 'geometric' ? [Math.log, Math.exp] : [Number, Number];
  const total = fixings.reduce(
    (sum, time) => sum + into(closes[dayAt(time)]),
    past ? past.count * into(past.average) : 0,
  );
  const mean = back(total / (fixings.length + (past?.count ?? 0)));
  return strike === null ? intrinsic(optionType, final, mean) : intrinsic(optionType, mean, strike);
}

function lookbackPayoff(contract: Of<'lookback'>, { closes }: Path, final: number, timing: Timing): number {
  const { optionType, strike } = contract;
  const further = (optionType === 'call') === (strike !== null) ? Math.max : Math.min;
  let extreme = contract.runningExtreme ?? closes[0];
  findWatched(contract, timing, (day) => {
    extreme = further(extreme, closes[day]);
    return false;
  });
  return strike === null ? intrinsic(optionType, final, extreme) : intrinsic(optionType, extreme, strike);
}

function cliquetPayoff(contract: Of<'cliquet'>, { closes }: Path, { dayAt }: Timing): number {
  let [total, before] = [contract.accruedReturn, contract.lastResetLevel ?? closes[dayAt(contract.start)]];
  for (const reset of contract.resets) {
    total += clip(closes[dayAt(reset)] / before - 1, contract.localFloor, contract.localCap);
    before = closes[dayAt(reset)];
  }
  return clip(total, contract.globalFloor, contract.globalCap);
}

function swapPayoff({ on, strikeVol, capVol, returns, past }: Of<'swap'>, { closes }: Path, last: number): number {
  let squares = 0;
  for (let day = 1; day <= last; day++) squares += Math.log(closes[day] / closes[day - 1]) ** 2;
  const vol = clip(Math.sqrt((252 * squares + past.returns * past.vol ** 2) / returns), null, capVol);
  return 100 * (on === 'volatility' ? vol - strikeVol : (vol ** 2 - strikeVol ** 2) / (2 * strikeVol));
}

function noteValue(note: Of<'autocall'>, { closes }: Path, timing: Timing): number {
  const { dayAt, discounts } = timing;
  let value = note.due.reduce((sum, { amount, paidInYears }) => sum + amount * discounts[dayAt(paidInYears)], 0);
  let [owed, funded] = [note.owed, 1];
  for (const { time, paidInYears, callLevel, coupon, couponLevel } of note.observations) {
    const level = closes[dayAt(time)];
    funded = discounts[dayAt(paidInYears)] * Math.exp(-note.fundingSpread * paidInYears);
    const isPaid = level >= (couponLevel ?? Infinity);
    if (isPaid) value += funded * (owed + coupon);
    owed = isPaid || !note.memory ? 0 : owed + coupon;
    if (level >= (callLevel ?? Infinity)) return value + funded;
  }
  const { barrier } = note;
  const isKnockedIn = barrier === null || findWatched(note, timing, (day) => closes[day] <= barrier) >= 0;
  return value + funded * (isKnockedIn ? Math.min(closes[dayAt(note.maturity)] / note.strike, 1) : 1);
}

/** Discounted to today. */
export function valueOnPath(contract: Contract, path: Path, timing: Timing): number {
  const { dayAt, discounts } = timing;
  const last = dayAt(contract.maturity);
  const [final, discount] = [path.closes[last], discounts[last]];
  switch (contract.kind) {
    case 'european': {
      const base = contract.start > 0 ? path.closes[dayAt(contract.start)] : 1;
      return discount * intrinsic(contract.optionType, final, base * contract.strike);
    }
    case 'digital':
      return intrinsic(contract.optionType, final, contract.strike) > 0 ? discount * contract.payout : 0;
    case 'barrier': {
      const hit = firstHit(contract, path, timing);
      if (hit >= 0 === (contract.knock === 'in'))
        return discount * intrinsic(contract.optionType, final, contract.strike);
      return contract.rebate * (contract.rebateTiming === 'hit' ? discounts[hit] : discount);
    }
    case 'touch': {
      const hit = firstHit(contract, path, timing);
      if (hit >= 0 !== (contract.knock === 'in')) return 0;
      return contract.payout * (contract.timing === 'hit' ? discounts[hit] : discount);
    }
    case 'asian':
      return discount * asianPayoff(contract, path, final, timing);
    case 'lookback':
      return discount * lookbackPayoff(contract, path, final, timing);
    case 'cliquet':
      return discount * cliquetPayoff(contract, path, timing);
    case 'swap':
      return discount * swapPayoff(contract, path, last);
    case 'autocall':
      return noteValue(contract, path, timing);
    default:
      throw new RangeError('The sample’s desk has no payoff for a contract of this kind.');
  }
}
