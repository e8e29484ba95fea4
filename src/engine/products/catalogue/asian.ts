import { formatCount } from '../../../common/format.ts';
import { intrinsicValue } from '../../market/black.ts';
import { mean, sum } from '../../math/statistics.ts';
import { growthAt } from '../../payoff/claims.ts';
import { share, vanilla } from '../../payoff/controls.ts';
import type { Row } from '../../payoff/expressions.ts';
import type { Control, Payoff, PayoffScope } from '../../payoff/payoff.ts';
import { type ContractRule, type OptionContract, optionOnLevel, sameStrike } from '../contract-rule.ts';
import { choiceField, observationField, optional } from '../field.ts';
import { defineProduct, type ProductResolution, type TermsOf } from '../product.ts';
import { levelsAgree, missingPast, observe, pastWithoutStart, reconcile, struck } from '../seasoning/past.ts';
import { payoffKnown, startsLater, type TradeTimeline, termOf, timesToCome, warn } from '../seasoning/timeline.ts';
import * as shared from '../shared-terms.ts';
import { asEuropean } from './european.ts';

const fields = {
  optionType: shared.optionType,
  strikeType: shared.strikeType,
  strike: optional(shared.strike),
  average: choiceField({
    column: 'average',
    aliases: 'average type, averaging, averaging type, averaging method, avg type, avg, avg method',
    label: 'Average',
    help: 'How the fixings are averaged.',
    choices: [
      { value: 'arithmetic', label: 'Arithmetic', spellings: ['arith', 'arithm', 'ari', 'a'] },
      { value: 'geometric', label: 'Geometric', spellings: ['geom', 'geo', 'g'] },
    ],
    usual: 'arithmetic',
  }),
  fixings: shared.fixings,
  fixingDates: shared.fixingDates,
  startLevel: shared.startLevel,
  pastAverage: observationField({
    column: 'past_average',
    aliases:
      'average so far, avg so far, average to date, avg to date, running average, running avg, past avg, ' +
      'realised average, realized average, accrued average, current average',
    label: 'Average so far',
    help: 'Of the fixings up to and including the valuation day.',
  }),
};

type AsianTerms = TermsOf<typeof fields>;

interface AsianContract extends OptionContract {
  kind: 'asian';
  average: 'arithmetic' | 'geometric';
  /** Those still to come, rising; a time may repeat, and there may be none. */
  fixings: number[];
  /** The fixings behind it and their average, of the contract's own kind. */
  past: { count: number; average: number } | null;
}

const rule: ContractRule<AsianContract> = {
  kind: 'asian',
  times: ({ fixings }) => fixings,
  payoff: asianPayoff,
  normalisingVanilla: sameStrike,
};

export const asian = defineProduct({
  id: 'asian',
  label: 'Asian',
  spellings: ['average', 'avg', 'apo', 'asiatic'],
  unit: 'option',
  takesBasket: true,
  help: 'Pays on the average of its fixings: against a fixed strike, or with the average as the strike.',
  fields,
  problemWith(terms) {
    if (!terms.fixings && !terms.fixingDates) return 'fixings is missing: give a count, a frequency or fixing_dates';
    return shared.problemWithStrike(terms);
  },
  describe(terms) {
    const fixings = shared.scheduleText(terms.fixings, terms.fixingDates, 'fixing');
    return `Asian ${terms.optionType}${shared.strikeText(terms)}, ${terms.average}, ${fixings}`;
  },
  resolve: resolveAsian,
  contract: rule,
});

function resolveAsian(terms: AsianTerms, timeline: TradeTimeline): ProductResolution<AsianContract> {
  const { optionType, average } = terms;
  const fixedStrike = shared.fixedStrikeOf(timeline, terms);
  const { values, isForward } = struck(timeline, fixedStrike ? [fixedStrike] : [], terms.startLevel);
  const strike = values.at(0) ?? null;
  const days = timeline.daysOf(terms.fixings ?? 1, terms.fixingDates);
  const past = pastFixings(timeline, terms, days);
  const fixings = timesToCome(timeline, days);
  if (past && fixings.length === 0) {
    if (strike === null) return asEuropean(timeline, optionType, past.average);
    return payoffKnown(timeline, intrinsicValue(optionType, past.average, strike));
  }
  const option = { optionType, average, strike, fixings, past };
  return { status: 'live', contract: { kind: 'asian', ...option, ...termOf(timeline, isForward) } };
}

function pastFixings(timeline: TradeTimeline, terms: AsianTerms, days: number[]): AsianContract['past'] {
  const { closes, gaps, days: fixedDays } = observe(timeline, days);
  const count = closes.length + gaps.length;
  const inBook = terms.pastAverage;
  if (inBook !== null && timeline.trade.startDate === null && !terms.fixingDates)
    throw pastWithoutStart('past_average');
  if (count === 0) {
    const why = startsLater(timeline) ? 'the trade has not started' : 'no fixing has been reached';
    if (inBook !== null) warn(timeline, 'doubtful-term', `past_average was not used: ${why}.`);
    return null;
  }
  const averageOf = (levels: number[]): number =>
    terms.average === 'arithmetic' ? mean(levels) : Math.exp(mean(levels.map(Math.log)));
  const average = reconcile(timeline, {
    label: `Average of ${formatCount(count, 'fixing')} so far`,
    column: 'past_average',
    inBook,
    inHistory: gaps.length === 0 ? averageOf(closes) : null,
    // A book cut before tonight's fixing is not wrong.
    agree: (book, history) =>
      levelsAgree(book, history) ||
      levelsAgree(book, averageOf(closes.filter((_, index) => fixedDays[index] < timeline.today))),
  });
  if (average === null) throw missingPast(timeline, 'The average so far is not known', 'past_average', gaps);
  return { count, average };
}

function asianPayoff(contract: AsianContract, scope: PayoffScope): Payoff {
  if (contract.fixings.length === 0) return afterLastFixing(contract, scope);
  const average = averageOf(contract, scope);
  const amount = optionOnLevel(contract, average, scope);
  return { amount, unit: scope.spot, controls: controlsOf(contract, average, scope) };
}

function afterLastFixing({ optionType, strike, past, maturity }: AsianContract, scope: PayoffScope): Payoff {
  const { rows, spot } = scope;
  if (past === null) throw new RangeError('An Asian contract needs a fixing, past or to come.');
  if (strike === null) {
    const { row, mean } = vanilla(scope, maturity, optionType, past.average / spot);
    return { amount: row, unit: spot, mean, controls: [share(scope, maturity)] };
  }
  const constant = intrinsicValue(optionType, past.average, strike) / spot;
  return { amount: rows.constant(constant), unit: spot, mean: { constant, holdings: [] }, controls: [] };
}

/** The weight of each fixing to come, and the part of the average (or of its logarithm) that is fixed already. */
function weightsOf({ average, fixings, past }: AsianContract, spot: number): { weight: number; fixed: number } {
  const weight = 1 / (fixings.length + (past?.count ?? 0));
  if (past === null || past.count === 0) return { weight, fixed: 0 };
  const level = past.average / spot;
  return { weight, fixed: weight * past.count * (average === 'arithmetic' ? level : Math.log(level)) };
}

function averageOf(contract: AsianContract, { rows, paths, spot }: PayoffScope): Row {
  const { weight, fixed } = weightsOf(contract, spot);
  return contract.average === 'arithmetic'
    ? rows.ramp(paths.sumOfSpots(contract.fixings), weight, fixed)
    : rows.exp(paths.sumOfLogSpots(contract.fixings), weight, fixed);
}

function controlsOf(contract: AsianContract, average: Row, scope: PayoffScope): Control[] {
  const { optionType, strike, fixings, start, maturity } = contract;
  const { weight, fixed } = weightsOf(contract, scope.spot);
  const isArithmetic = contract.average === 'arithmetic';
  const fixingAt = (fraction: number): number => fixings[Math.floor(fraction * fixings.length)] || maturity;
  const linear: Control = isArithmetic
    ? {
        row: average,
        mean: { constant: fixed + weight * sum(fixings.map((time) => growthAt(scope.curves, time))), holdings: [] },
      }
    : share(scope, fixingAt(1 / 2));
  if (strike === null || start > 0) return [linear, share(scope, maturity), vanilla(scope, maturity, 'put', 1)];
  // What the fixings to come must average for the option to end at the money.
  const level = strike / scope.spot;
  const openShare = weight * fixings.length;
  const breakEven = isArithmetic ? (level - fixed) / openShare : Math.exp((Math.log(level) - fixed) / openShare);
  if (!(breakEven > 0.01 && breakEven < 100)) return [linear];
  return [
    linear,
    vanilla(scope, fixingAt(1 / 3), optionType, breakEven),
    vanilla(scope, fixingAt(3 / 4), optionType, breakEven),
  ];
}
