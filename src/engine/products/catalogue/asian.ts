import { formatCount } from '../../../common/format.ts';
import { intrinsicValue } from '../../market/black.ts';
import { mean } from '../../math/statistics.ts';
import type { AsianContract } from '../contract.ts';
import { choiceField, observationField, optional, withDefault } from '../field.ts';
import { type Life, payoffKnown, startsLater, termOf, timesToCome, warn } from '../life.ts';
import { levelsAgree, missingPast, observe, pastWithoutStart, reconcile, struck } from '../past.ts';
import { defineProduct, type ProductResolution, type TermsOf } from '../product.ts';
import { vanilla } from './european.ts';
import * as shared from './shared-terms.ts';

const fields = {
  optionType: shared.optionType,
  strikeType: shared.strikeType,
  strike: optional(shared.strike),
  average: withDefault(
    choiceField(
      {
        column: 'average',
        aliases: 'average type, averaging, averaging type, averaging method, avg type, avg, avg method',
        label: 'Average',
        help: 'How the fixings are averaged.',
      },
      [
        { value: 'arithmetic', label: 'Arithmetic', spellings: ['arith', 'arithm', 'ari', 'a'] },
        { value: 'geometric', label: 'Geometric', spellings: ['geom', 'geo', 'g'] },
      ],
    ),
    'arithmetic',
  ),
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

export const asian = defineProduct({
  id: 'asian',
  label: 'Asian',
  spellings: ['average', 'avg', 'apo', 'asiatic'],
  unit: 'option',
  help: 'Pays on the average of its fixings: against a fixed strike, or with the average as the strike.',
  fields,
  problemWith(terms, trade) {
    if (!terms.fixings && !terms.fixingDates) return 'fixings is missing: give a count, a frequency or fixing_dates';
    return shared.problemWithStrike(terms) ?? shared.problemWithListedDates(terms.fixingDates, trade);
  },
  describe(terms) {
    const fixings = shared.scheduleText(terms.fixings, terms.fixingDates, 'fixing');
    return `Asian ${terms.optionType}${shared.strikeText(terms)}, ${terms.average}, ${fixings}`;
  },
  resolve: resolveAsian,
});

function resolveAsian(terms: AsianTerms, life: Life): ProductResolution {
  const { optionType, average } = terms;
  const fixedStrike = shared.fixedStrikeOf(life, terms);
  const { values, isForward } = struck(life, fixedStrike ? [fixedStrike] : [], terms.startLevel);
  const strike = values.at(0) ?? null;
  const days = life.daysOf(terms.fixings ?? 1, terms.fixingDates);
  const past = pastFixings(life, terms, days);
  const fixings = timesToCome(life, days);
  if (past && fixings.length === 0) {
    if (strike === null) return vanilla(life, optionType, past.average);
    return payoffKnown(life, intrinsicValue(optionType, past.average, strike));
  }
  const option = { optionType, average, strike, fixings, past };
  return { status: 'live', contract: { kind: 'asian', ...option, ...termOf(life, isForward) } };
}

function pastFixings(life: Life, terms: AsianTerms, days: number[]): AsianContract['past'] {
  const { closes, gaps, days: fixedDays } = observe(life, days);
  const count = closes.length + gaps.length;
  const inBook = terms.pastAverage;
  if (inBook !== null && life.trade.startDate === null && !terms.fixingDates) throw pastWithoutStart('past_average');
  if (count === 0) {
    const why = startsLater(life) ? 'the trade has not started' : 'no fixing has been reached';
    if (inBook !== null) warn(life, 'doubtful-term', `past_average was not used: ${why}.`);
    return null;
  }
  const averageOf = (levels: number[]): number =>
    terms.average === 'arithmetic' ? mean(levels) : Math.exp(mean(levels.map(Math.log)));
  const average = reconcile(life, {
    label: `Average of ${formatCount(count, 'fixing')} so far`,
    column: 'past_average',
    inBook,
    inHistory: gaps.length === 0 ? averageOf(closes) : null,
    // A book cut before tonight's fixing is not wrong.
    agree: (book, history) =>
      levelsAgree(book, history) ||
      levelsAgree(book, averageOf(closes.filter((_, index) => fixedDays[index] < life.today))),
  });
  if (average === null) throw missingPast(life, 'The average so far is not known', 'past_average', gaps);
  return { count, average };
}
