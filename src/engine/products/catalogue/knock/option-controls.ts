// The controls of a barrier option that has started. Levels are multiples of today's spot.
import type { OptionType } from '../../../market/surface.ts';
import { type Holding, holding } from '../../../payoff/claims.ts';
import { digital, optionTypeOf, sideOf, vanilla } from '../../../payoff/controls.ts';
import type { Row } from '../../../payoff/expressions.ts';
import type { Limit } from '../../../payoff/paths.ts';
import type { Control, PayoffScope } from '../../../payoff/payoff.ts';
import { type Knock, scaledLimits, soldOnHit } from './watch.ts';

interface Option {
  optionType: OptionType;
  strike: number;
  maturity: number;
}

/** The vanilla comes first. Knock-in and knock-out share their controls, so the two add up to its exact price. */
export function optionControls(contract: Knock, terms: Option, scope: PayoffScope): Control[] {
  const { optionType, strike, maturity } = terms;
  const option = vanilla(scope, maturity, optionType, strike);
  const limits = scaledLimits(contract, scope);
  const others =
    limits.length > 1
      ? controlsOfPair(contract, terms, option.row, scope)
      : controlsOfOne(contract, terms, option.row, scope);
  return [option, ...others];
}

function controlsOfOne(contract: Knock, terms: Option, option: Row, scope: PayoffScope): Control[] {
  const { optionType, strike, maturity } = terms;
  const [limit] = scaledLimits(contract, scope);
  const { level, side } = limit;
  const endsBeyond = digital(scope, maturity, optionTypeOf(side), level);
  if (side === sideOf(optionType)) {
    if (!isInTheMoneyAt(terms, level)) return [endsBeyond];
    return [terminalPayoff(terms, [limit], option, scope), butterfly(terms, strike, level, scope)];
  }
  // The knock-out is much like a share that is sold at the hit.
  const sold = soldOnHit(contract, scope);
  if (isInTheMoneyAt(terms, level)) {
    return [terminalPayoff(terms, [limit], option, scope), sold ?? vanilla(scope, maturity, optionTypeOf(side), level)];
  }
  // By put-call symmetry the knock-in is much like the option mirrored in the barrier.
  return [vanilla(scope, maturity, optionTypeOf(side), level ** 2 / strike), sold ?? endsBeyond];
}

function controlsOfPair(contract: Knock, terms: Option, option: Row, scope: PayoffScope): Control[] {
  const limits = scaledLimits(contract, scope);
  const [behind, ahead] = terms.optionType === 'call' ? limits : limits.toReversed();
  if (!isInTheMoneyAt(terms, ahead.level)) {
    return limits.map(({ level, side }) => digital(scope, terms.maturity, optionTypeOf(side), level));
  }
  const first = isInTheMoneyAt(terms, behind.level) ? behind.level : terms.strike;
  const third = soldOnHit(contract, scope) ?? butterfly(terms, first, ahead.level, scope);
  return [terminalPayoff(terms, limits, option, scope), third];
}

function isInTheMoneyAt({ optionType, strike }: Option, level: number): boolean {
  return sideOf(optionType) * (level - strike) > 0;
}

/** The knock-out as if it were watched only at maturity (Detlefsen 2005, section 5.2). */
function terminalPayoff(terms: Option, limits: readonly Limit[], option: Row, { rows, paths }: PayoffScope): Control {
  const { optionType, strike, maturity } = terms;
  const paidBeyond = (weight: number, level: number): Holding[] => [
    holding(weight, 'european', maturity, optionType, level),
    holding(weight * Math.abs(level - strike), 'digital', maturity, optionType, level),
  ];
  const ahead = limits.find(({ side }) => side === sideOf(optionType));
  const behind = limits.find((limit) => limit !== ahead && isInTheMoneyAt(terms, limit.level));
  const holdings = [
    ...(ahead ? paidBeyond(-1, ahead.level) : []),
    ...(behind ? paidBeyond(1, behind.level) : [holding(1, 'european', maturity, optionType, strike)]),
  ];
  const row = limits.reduce(
    (alive, { level, side }) => rows.choose(paths.logSpot(maturity), side, Math.log(level), rows.constant(0), alive),
    option,
  );
  return { row, mean: { constant: 0, holdings } };
}

/** Between two levels (Detlefsen 2005, section 5.2). */
export function butterfly(
  { optionType, maturity }: Omit<Option, 'strike'>,
  from: number,
  to: number,
  { rows, paths }: PayoffScope,
): Control {
  const centre = (from + to) / 2;
  const holdings = [
    holding(1, 'european', maturity, optionType, from),
    holding(-2, 'european', maturity, optionType, centre),
    holding(1, 'european', maturity, optionType, to),
  ];
  return { row: rows.tent(paths.spot(maturity), centre, Math.abs(to - from) / 2), mean: { constant: 0, holdings } };
}
