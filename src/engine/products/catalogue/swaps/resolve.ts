import { formatCount, formatPercent } from '../../../../common/format.ts';
import { sum } from '../../../math/statistics.ts';
import { figureText, type Level, percentText } from '../../level.ts';
import type { ProductResolution } from '../../product.ts';
import { Unpriceable } from '../../resolution.ts';
import { missingPast, observe, pastBeforeItsTime, pastWithoutStart, reconcile } from '../../seasoning/past.ts';
import {
  inform,
  maturesToday,
  payoffKnown,
  startsLater,
  type TradeTimeline,
  termOf,
  warn,
} from '../../seasoning/timeline.ts';
import { RETURNS_A_YEAR, type SwapContract, settlementOf } from './payoff.ts';
import { isInPoints, type SwapTerms, volOf } from './terms.ts';

/** In vol. A book may round to whole points; beyond that it contradicts the closes. */
const REALISED_GAP = { noted: 0.001, contradicts: 0.005 };
/** A strike this high is more often a variance, or a default for an option at the money. */
const DOUBTFUL_STRIKE = 1;
const DOUBTFUL_LOW_STRIKE = 0.07;

export function resolveSwap(
  on: SwapContract['on'],
  terms: SwapTerms,
  timeline: TradeTimeline,
): ProductResolution<SwapContract> {
  const strikeVol = volIn('strike', terms.strike, timeline);
  if (strikeVol >= DOUBTFUL_STRIKE || strikeVol < DOUBTFUL_LOW_STRIKE) {
    warn(
      timeline,
      'doubtful-term',
      `The strike was read as a vol of ${percentText(strikeVol)}. Check that it is a vol.`,
    );
  }
  const returns = timeline.tradingDays(timeline.start, timeline.maturity).length;
  if (returns === 0)
    throw new Unpriceable('invalid-trade', 'start_date and maturity_date roll to the same trading day.');
  const contract: SwapContract = {
    kind: 'swap',
    ...termOf(timeline, startsLater(timeline)),
    on,
    strikeVol,
    capVol: terms.cap ? terms.cap * strikeVol : null,
    returns,
    past: pastOf(terms, timeline),
  };
  if (!maturesToday(timeline)) return { status: 'live', contract };
  return payoffKnown(timeline, settlementOf(contract, contract.past.vol ** 2));
}

function volIn(column: string, level: Level, timeline: TradeTimeline): number {
  if (isInPoints(level)) {
    inform(
      timeline,
      'assumption',
      `${column} ${figureText(level.value)} was read as a vol of ${percentText(volOf(level))}.`,
    );
  }
  return volOf(level);
}

function pastOf({ realisedVol }: SwapTerms, timeline: TradeTimeline): SwapContract['past'] {
  // Systems export 0 for a vol that they have not observed.
  const inBook = realisedVol?.value ? volIn('realised_vol', realisedVol, timeline) : null;
  const days = timeline.tradingDays(timeline.start, timeline.today);
  if (days.length === 0) {
    if (inBook !== null && timeline.trade.startDate === null) throw pastWithoutStart('realised_vol');
    if (inBook !== null) throw pastBeforeItsTime('realised_vol', 'its first return', timeline.roll(timeline.start + 1));
    return { returns: 0, vol: 0 };
  }
  const { closes, gaps } = observe(timeline, [timeline.start, ...days]);
  const inHistory = gaps.length === 0 ? realisedVolOf(closes) : null;
  if (inBook !== null && inHistory !== null && gapToHistory(inBook, closes) > REALISED_GAP.contradicts) {
    const figures = `${formatPercent(inBook)}, but the spot history gives ${formatPercent(inHistory)}`;
    throw new Unpriceable('inconsistent-past', `The book’s realised_vol is ${figures}. Correct one of them.`);
  }
  const vol = reconcile(timeline, {
    label: `Realised vol over ${formatCount(days.length, 'return')}`,
    column: 'realised_vol',
    inBook,
    inHistory,
    agree: (book) => gapToHistory(book, closes) <= REALISED_GAP.noted,
    text: formatPercent,
  });
  if (vol === null) throw missingPast(timeline, 'The realised vol so far is not known', 'realised_vol', gaps);
  return { returns: days.length, vol };
}

/** A book that was cut before tonight's close is not wrong. */
function gapToHistory(inBook: number, closes: readonly number[]): number {
  const cuts = closes.length > 2 ? [closes, closes.slice(0, -1)] : [closes];
  return Math.min(...cuts.map((cut) => Math.abs(inBook - realisedVolOf(cut))));
}

function realisedVolOf(closes: readonly number[]): number {
  const squares = closes.slice(1).map((close, at) => Math.log(close / closes[at]) ** 2);
  return Math.sqrt((RETURNS_A_YEAR * sum(squares)) / squares.length);
}
