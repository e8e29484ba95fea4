import { intrinsicValue } from '../../market/black.ts';
import { optional } from '../field.ts';
import { figureText } from '../level.ts';
import { inform, type Life, maturesToday, payoffKnown, startsLater, termOf, warn } from '../life.ts';
import { isContinuous, monitoringDays, monitoringText, monitoringToCome } from '../monitoring.ts';
import { levelsAgree, missingPast, observe, pastWithoutStart, reconcile, struck } from '../past.ts';
import { defineProduct, type ProductResolution, type TermsOf } from '../product.ts';
import { vanilla } from './european.ts';
import * as shared from './shared-terms.ts';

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

export const lookback = defineProduct({
  id: 'lookback',
  label: 'Lookback',
  spellings: ['lb', 'lkb', 'hindsight'],
  unit: 'option',
  help: 'Pays on the best level since the start: against a fixed strike, or with that level as the strike.',
  fields,
  problemWith(terms, trade) {
    if (terms.fixings !== null && terms.monitoring !== 'daily' && terms.monitoring !== terms.fixings) {
      return 'monitoring and fixings both say when the spot is looked at: give one of them';
    }
    return shared.problemWithStrike(terms) ?? shared.problemWithListedDates(terms.fixingDates, trade);
  },
  describe: (terms) => `Lookback ${terms.optionType}${shared.strikeText(terms)}, ${monitoringText(terms)}`,
  resolve: resolveLookback,
});

function resolveLookback(terms: LookbackTerms, life: Life): ProductResolution {
  const { optionType } = terms;
  const fixedStrike = shared.fixedStrikeOf(life, terms);
  const strike = fixedStrike && struck(life, [fixedStrike], terms.startLevel).values[0];
  const days = monitoringDays(life, terms);
  if (startsLater(life)) return beforeItsStart(life, terms, strike, days);
  const runningExtreme = extremeSoFar(life, terms, days);
  const monitoring = monitoringToCome(life, terms, days, false);
  if (maturesToday(life) || (monitoring.kind === 'times' && monitoring.times.length === 0)) {
    if (strike === null) return vanilla(life, optionType, runningExtreme);
    return payoffKnown(life, intrinsicValue(optionType, runningExtreme, strike));
  }
  const option = { optionType, strike, monitoring, runningExtreme };
  return { status: 'live', contract: { kind: 'lookback', ...option, ...termOf(life, false) } };
}

function beforeItsStart(life: Life, terms: LookbackTerms, strike: number | null, days: number[]): ProductResolution {
  if (terms.runningMin !== null || terms.runningMax !== null) {
    warn(life, 'doubtful-term', 'running_min and running_max were not used: the trade has not started.');
  }
  const isForward = strike === null || terms.strike?.relative === true;
  const monitoring = monitoringToCome(life, terms, isForward ? days : [...new Set([life.start, ...days])], isForward);
  // With an absolute strike, an extreme that begins at the strike adds nothing to the payoff.
  const option = { optionType: terms.optionType, strike, monitoring, runningExtreme: isForward ? null : strike };
  return { status: 'live', contract: { kind: 'lookback', ...option, ...termOf(life, isForward) } };
}

/** Over the start level and the closes of the monitoring days. */
function extremeSoFar(life: Life, terms: LookbackTerms, days: number[]): number {
  const readsMaximum = (terms.optionType === 'call') === (terms.strikeType === 'fixed');
  const [label, column, inBook, further] = readsMaximum
    ? ['Highest so far', 'running_max', terms.runningMax, Math.max]
    : ['Lowest so far', 'running_min', terms.runningMin, Math.min];
  const { closes, gaps } = observe(life, terms.startLevel === null ? [life.start, ...days] : days);
  const seen = further(...closes, terms.startLevel ?? closes.at(0) ?? inBook ?? life.spot);
  const isUndated = life.trade.startDate === null;
  if (inBook === null) {
    if (gaps.length > 0) throw missingPast(life, `The ${label.toLowerCase()} is not known`, column, gaps);
    if (isUndated && terms.startLevel !== null && !levelsAgree(terms.startLevel, life.spot)) {
      throw pastWithoutStart('start_level');
    }
    if (life.start === life.today) return seen;
    if (isContinuous(terms)) warn(life, 'assumption', `Closes miss the extremes within a day: give ${column}.`);
  }
  if (inBook === null || (gaps.length === 0 && !isUndated && !isContinuous(terms))) {
    return reconcile(life, { label, column, inBook, inHistory: seen }) ?? seen;
  }
  // The closes are only some of what was observed, so they can carry the book's figure further but not back.
  const extreme = further(inBook, seen);
  inform(life, 'past-from-book', `${label} ${figureText(inBook)}, from the book.`);
  if (levelsAgree(inBook, extreme)) return extreme;
  const isTodays = extreme === life.spot;
  const message = `The book’s ${column} is ${figureText(inBook)}, but ${isTodays ? 'today’s spot is' : 'the spot has been at'}`;
  warn(life, 'past-disagrees', `${message} ${figureText(extreme)}. That level was used.`);
  return extreme;
}
