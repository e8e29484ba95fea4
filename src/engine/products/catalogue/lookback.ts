import { intrinsicValue } from '../../market/black.ts';
import { forwardStartControls, monitoredTimes, optionTypeOf, share, vanilla } from '../../payoff/controls.ts';
import type { Row, Side } from '../../payoff/expressions.ts';
import type { Monitoring } from '../../payoff/paths.ts';
import type { Control, Kink, Payoff, PayoffScope } from '../../payoff/payoff.ts';
import { type ContractRule, type OptionContract, optionOnLevel, sameStrike } from '../contract-rule.ts';
import { optional } from '../field.ts';
import { figureText } from '../level.ts';
import { defineProduct, type ProductResolution, type TermsOf } from '../product.ts';
import { isContinuous, monitoringDays, monitoringText, monitoringToCome } from '../seasoning/monitoring.ts';
import { levelsAgree, missingPast, observe, pastWithoutStart, reconcile, struck } from '../seasoning/past.ts';
import {
  inform,
  maturesToday,
  payoffKnown,
  startsLater,
  type TradeTimeline,
  termOf,
  warn,
} from '../seasoning/timeline.ts';
import * as shared from '../shared-terms.ts';
import { asEuropean } from './european.ts';

const fields = {
  optionType: shared.optionType,
  strikeType: shared.strikeType,
  strike: optional(shared.strike),
  monitoring: shared.monitoring,
  fixings: shared.fixings,
  fixingDates: shared.fixingDates,
  startLevel: shared.startLevel,
  runningMin: shared.runningMin,
  runningMax: shared.runningMax,
};

type LookbackTerms = TermsOf<typeof fields>;

interface LookbackContract extends OptionContract {
  kind: 'lookback';
  monitoring: Monitoring;
  /** So far, of the side that the payoff reads; today's spot for a new trade. Null before a forward start. */
  runningExtreme: number | null;
}

const rule: ContractRule<LookbackContract> = {
  kind: 'lookback',
  times: monitoredTimes,
  payoff: lookbackPayoff,
  kink: kinkOf,
  normalisingVanilla: sameStrike,
};

export const lookback = defineProduct({
  id: 'lookback',
  label: 'Lookback',
  spellings: ['lb', 'lkb', 'hindsight'],
  unit: 'option',
  help: 'Pays on the best level since the start: against a fixed strike, or with that level as the strike.',
  fields,
  problemWith(terms) {
    if (terms.fixings !== null && terms.monitoring !== 'daily' && terms.monitoring !== terms.fixings) {
      return 'monitoring and fixings both say when the spot is looked at: give one of them';
    }
    return shared.problemWithStrike(terms);
  },
  describe: (terms) => `Lookback ${terms.optionType}${shared.strikeText(terms)}, ${monitoringText(terms)}`,
  resolve: resolveLookback,
  contract: rule,
});

function resolveLookback(terms: LookbackTerms, timeline: TradeTimeline): ProductResolution<LookbackContract> {
  const { optionType } = terms;
  const fixedStrike = shared.fixedStrikeOf(timeline, terms);
  const strike = fixedStrike && struck(timeline, [fixedStrike], terms.startLevel).values[0];
  const days = monitoringDays(timeline, terms);
  if (startsLater(timeline)) return beforeItsStart(timeline, terms, strike, days);
  const runningExtreme = extremeSoFar(timeline, terms, days);
  const monitoring = monitoringToCome(timeline, terms, days, false);
  if (maturesToday(timeline) || (monitoring.kind === 'times' && monitoring.times.length === 0)) {
    if (strike === null) return asEuropean(timeline, optionType, runningExtreme);
    return payoffKnown(timeline, intrinsicValue(optionType, runningExtreme, strike));
  }
  const option = { optionType, strike, monitoring, runningExtreme };
  return { status: 'live', contract: { kind: 'lookback', ...option, ...termOf(timeline, false) } };
}

function beforeItsStart(
  timeline: TradeTimeline,
  terms: LookbackTerms,
  strike: number | null,
  days: number[],
): ProductResolution<LookbackContract> {
  if (terms.runningMin !== null || terms.runningMax !== null) {
    warn(timeline, 'doubtful-term', 'running_min and running_max were not used: the trade has not started.');
  }
  const isForward = strike === null || terms.strike?.relative === true;
  const watched = isForward ? days : [...new Set([timeline.start, ...days])];
  const monitoring = monitoringToCome(timeline, terms, watched, isForward);
  // With an absolute strike, an extreme that begins at the strike adds nothing to the payoff.
  const option = { optionType: terms.optionType, strike, monitoring, runningExtreme: isForward ? null : strike };
  return { status: 'live', contract: { kind: 'lookback', ...option, ...termOf(timeline, isForward) } };
}

/** Over the start level and the closes of the monitoring days. */
function extremeSoFar(timeline: TradeTimeline, terms: LookbackTerms, days: number[]): number {
  const readsMaximum = (terms.optionType === 'call') === (terms.strikeType === 'fixed');
  const [label, column, inBook, further] = readsMaximum
    ? ['Highest so far', 'running_max', terms.runningMax, Math.max]
    : ['Lowest so far', 'running_min', terms.runningMin, Math.min];
  const { closes, gaps } = observe(timeline, terms.startLevel === null ? [timeline.start, ...days] : days);
  const seen = further(...closes, terms.startLevel ?? closes.at(0) ?? inBook ?? timeline.spot);
  const isUndated = timeline.trade.startDate === null;
  if (inBook === null) {
    if (gaps.length > 0) throw missingPast(timeline, `The ${label.toLowerCase()} is not known`, column, gaps);
    if (isUndated && terms.startLevel !== null && !levelsAgree(terms.startLevel, timeline.spot)) {
      throw pastWithoutStart('start_level');
    }
    if (timeline.start === timeline.today) return seen;
    if (isContinuous(terms)) warn(timeline, 'assumption', `Closes miss the extremes within a day: give ${column}.`);
  }
  if (inBook === null || (gaps.length === 0 && !isUndated && !isContinuous(terms))) {
    return reconcile(timeline, { label, column, inBook, inHistory: seen }) ?? seen;
  }
  // The closes are only some of what was observed, so they can carry the book's figure further but not back.
  const extreme = further(inBook, seen);
  inform(timeline, 'past-from-book', `${label} ${figureText(inBook)}, from the book.`);
  if (levelsAgree(inBook, extreme)) return extreme;
  const isTodays = extreme === timeline.spot;
  const message = `The book’s ${column} is ${figureText(inBook)}, but ${isTodays ? 'today’s spot is' : 'the spot has been at'}`;
  warn(timeline, 'past-disagrees', `${message} ${figureText(extreme)}. That level was used.`);
  return extreme;
}

function lookbackPayoff(contract: LookbackContract, scope: PayoffScope): Payoff {
  const amount = optionOnLevel(contract, extremeOf(contract, scope), scope);
  const controls = contract.start > 0 ? forwardStartControls(scope, contract) : controlsOf(contract, scope);
  return { amount, unit: scope.spot, controls };
}

function kinkOf(contract: LookbackContract): Kink | null {
  const { monitoring, runningExtreme } = contract;
  return monitoring.kind === 'times' || runningExtreme === null
    ? null
    : { level: runningExtreme, side: sideRead(contract) };
}

/** A fixed call and a floating put read the maximum. */
function sideRead({ optionType, strike }: LookbackContract): Side {
  return (optionType === 'call') === (strike !== null) ? 1 : -1;
}

function extremeOf(contract: LookbackContract, { rows, paths, spot }: PayoffScope): Row {
  const side = sideRead(contract);
  const { runningExtreme, start } = contract;
  const soFar = runningExtreme === null ? paths.logSpot(start) : rows.constant(Math.log(runningExtreme / spot));
  return rows.exp(rows.extreme(side, paths.extreme({ ...contract, side }) ?? soFar, soFar));
}

/** Options struck where a new extreme begins to pay. */
function controlsOf(contract: LookbackContract, scope: PayoffScope): Control[] {
  const { strike, runningExtreme, maturity } = contract;
  const side = sideRead(contract);
  const soFar = runningExtreme ?? scope.spot;
  const level = (side === 1 ? Math.max : Math.min)(soFar, strike ?? soFar) / scope.spot;
  const times = [maturity, scope.paths.tradingDayBy(maturity / 2)].filter((time) => time !== null);
  return [share(scope, maturity), ...times.map((time) => vanilla(scope, time, optionTypeOf(side), level))];
}
