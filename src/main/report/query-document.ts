// One page that asks a trader about one mark. It leaves the control function, so it holds no decision or comment.
import { inScreenWords } from '../../common/book-words.ts';
import { formatFixed, formatMoment, formatMoney, formatNumber } from '../../common/format.ts';
import { namesIn } from '../../engine/products/joint-terms.ts';
import type { AlertKind, TradeAssessment } from '../../engine/risk/assessment.ts';
import { productLabel } from '../../engine/risk/labels.ts';
import type { FinishedRun } from '../../engine/risk/run.ts';
import { judgedRangeOf } from '../../engine/risk/summary.ts';
import { describeAge } from '../../presentation/over-time/exception-history.ts';
import { LONGEST_QUERY_NOTE, type Timeline, timelineChart } from '../../presentation/over-time/timeline.ts';
import { GLOSSARY, VERDICT_TONES, VERDICTS } from '../../presentation/risk-glossary.ts';
import { STATUS_LABELS } from '../../presentation/sign-off-words.ts';
import { JUSTIFICATIONS_TITLE, justificationsOf, priceFormatFor } from '../../presentation/trade-figures.ts';
import { formatMark } from '../../presentation/trade-words.ts';
import type { Block, KeyFigure, ReportDocument } from './document/blocks.ts';
import { clipped } from './run/reported-run.ts';

/** In letters. These keep it to one page. */
const LONGEST = { name: 40, term: 70, sentence: 330, sentences: 900 };
/** With more terms and words than this many lines, the chart gives way. */
const MOST_LINES_WITH_CHART = 21;
const LETTERS_A_LINE = 115;

/** Those that a trader can answer. The others are about our own models and data. */
const ALERTS_FOR_TRADER: readonly AlertKind[] = ['stale-mark', 'past-disagrees', 'called', 'doubtful-term'];

type Fact = [label: string, text: string];

export interface TraderQuery {
  run: FinishedRun;
  /** Among the assessment's trades. */
  index: number;
  terms: Fact[];
  timeline: Timeline;
  note: string;
  createdAt: string;
}

export function queryDocument({ run, index, terms, timeline, note, createdAt }: TraderQuery): ReportDocument {
  const { id: runId, date, synthetic } = run.header;
  const trade = run.assessment.trades[index];
  const { days } = timeline;
  const facts = [...positionFacts(run, trade), ...terms].map(
    ([label, text]): Fact => [label, clipped(text, LONGEST.term)],
  );
  const half = Math.ceil(facts.length / 2);
  const causes = causesOf(run, trade);
  const remarks = trade.alerts.filter(({ kind }) => ALERTS_FOR_TRADER.includes(kind)).map(({ message }) => message);
  const findings = fitted([...causes, ...remarks].map(inScreenWords));
  const past = pastOf(trade);
  const lines =
    half + [...findings, note, past].reduce((total, { length }) => total + Math.ceil(length / LETTERS_A_LINE), 0);
  const hasChart = days.filter(({ independent }) => independent !== null).length > 1 && lines <= MOST_LINES_WITH_CHART;
  const chartTitle = 'The mark and the range, less the independent price';
  const addressee = [trade.trader, trade.desk].flatMap((name) => (name ? clipped(name, LONGEST.name) : [])).join(', ');
  const blocks: Block[] = [
    { kind: 'figures', figures: keyFigures(trade) },
    { kind: 'paragraph', text: `${findingOf(trade)}${timeline.history ? ` ${describeAge(timeline.history)}.` : ''}` },
    ...(note ? [{ kind: 'notice', tone: 'info', text: clipped(note, LONGEST_QUERY_NOTE) } as const] : []),
    { kind: 'heading', text: 'The terms that we hold' },
    {
      kind: 'side-by-side',
      blocks: [facts.slice(0, half), facts.slice(half)].map((own) => ({ kind: 'facts', facts: own })),
    },
    ...(past ? [{ kind: 'paragraph', text: past, muted: true } as const] : []),
    ...(findings.length > 0
      ? [{ kind: 'heading', text: causes.length > 0 ? JUSTIFICATIONS_TITLE : 'To check' } as const]
      : []),
    ...findings.map((text): Block => ({ kind: 'paragraph', text })),
    ...(hasChart ? [{ ...timelineChart(days, 'distances'), title: chartTitle, height: 110 }] : []),
    { kind: 'heading', text: 'Please reply with one of these' },
    { kind: 'facts', facts: repliesTo(date) },
  ];
  return {
    title: `Query on the mark of ${clipped(trade.id, 24)}`,
    subtitle: [addressee && `To ${addressee}`, `valuation date ${date}`].filter(Boolean).join('  ·  '),
    reference: `Trade ${clipped(trade.id, 60)}  ·  run ${runId}, ${STATUS_LABELS[days[days.length - 1].status].toLowerCase()}  ·  written ${formatMoment(createdAt)}`,
    labels: ['Query', ...(synthetic ? ['Synthetic data'] : [])],
    createdAt,
    sections: [{ title: 'Query', blocks }],
  };
}

function keyFigures(trade: TradeAssessment): KeyFigure[] {
  const { mark, markDate, verdict, valuation, check, currency } = trade;
  const range = judgedRangeOf(trade);
  const price = priceFormatFor(range?.high || mark);
  const marked = { label: 'Your mark', text: formatMark(mark), detail: markDate ? `dated ${markDate}` : 'undated' };
  const kind = verdict ?? 'unmarked';
  const judged = { label: GLOSSARY.verdict.label, text: VERDICTS[kind].label, tone: VERDICT_TONES[kind] };
  if (!range) return [marked, judged];
  return [
    marked,
    {
      label: valuation ? 'Independent price' : 'Outside price',
      text: price(range.price),
      detail: `range ${price(range.low)} to ${price(range.high)}`,
    },
    {
      label: GLOSSARY.difference.label,
      text: formatMoney(check?.money, currency),
      detail: check?.lean ? `${check.lean} the book` : undefined,
    },
    judged,
  ];
}

function findingOf(trade: TradeAssessment): string {
  const { mark, verdict, valuation, check, message } = trade;
  const range = judgedRangeOf(trade);
  if (!range) return `We could not check this mark. ${clipped(inScreenWords(message ?? ''), LONGEST.sentence)}`;
  if (mark === null || !check) return 'The book gives no mark for this trade.';
  const price = priceFormatFor(range.high || mark);
  const distance = Math.max(range.low - mark, mark - range.high);
  const known = valuation && message ? ` ${message}` : '';
  if (distance <= 0 && verdict !== 'pass')
    return 'The mark is further than the tolerance from one of its outside prices.';
  if (distance <= 0) return `The mark is within the range.${known}`;
  const where = `The mark is ${price(distance)} a unit ${mark > range.high ? 'above' : 'below'} the range`;
  if (verdict === 'pass') return `${where}, by too little to tell.${known}`;
  const inVol =
    check.volPoints === null ? '' : ` The difference is ${formatFixed(Math.abs(check.volPoints), 2)} vol points.`;
  return `${where}.${inVol}${known}`;
}

function causesOf({ inputs }: FinishedRun, trade: TradeAssessment): string[] {
  const { verdict, valuation } = trade;
  if (verdict !== 'breach' && verdict !== 'review') return [];
  const found = justificationsOf(trade);
  // Release 0.1.0 did not look for any.
  if (found.length > 0 || inputs.productVersion === '0.1.0') return found;
  return [
    valuation
      ? 'We have found no plausible vol, correlation, barrier or model that gives it. Check first that we hold the same terms.'
      : 'We cannot price this trade, so it would take other outside prices, or other terms.',
  ];
}

/** A start level or a barrier's past that the desk sees otherwise is the commonest cause of all. */
function pastOf({ notes }: TradeAssessment): string {
  const taken = notes.filter(({ severity }) => severity === 'info').map(({ message }) => inScreenWords(message));
  return clipped(taken.join(' '), LONGEST.sentence);
}

/** The first that fit. */
function fitted(sentences: readonly string[]): string[] {
  let room = LONGEST.sentences;
  return sentences
    .map((sentence) => clipped(sentence, LONGEST.sentence))
    .filter(({ length }) => {
      room -= Math.max(length, LETTERS_A_LINE);
      return room >= 0;
    });
}

function positionFacts({ inputs }: FinishedRun, trade: TradeAssessment): Fact[] {
  const { product, underlying, quantity, currency, startDate, maturityDate } = trade;
  const spots = namesIn(underlying).map((name) => inputs.markets.find((market) => market.underlying === name));
  const size = quantity !== null && formatNumber(Math.abs(quantity), Number.isInteger(quantity) ? 1 : 6);
  const facts: [string, string | false | null][] = [
    ['Product', productLabel(product)],
    ['Underlying', namesIn(underlying).join(', ')],
    ['Spot', spots.every(Boolean) && spots.map((market) => formatNumber(market?.surface.spot, 6)).join(', ')],
    ['Position', quantity !== null && `${quantity < 0 ? 'Short' : 'Long'} ${size}`],
    ['Currency', currency],
    ['Start', startDate],
    ['Maturity', maturityDate],
  ];
  return facts.filter((fact): fact is Fact => Boolean(fact[1]));
}

function repliesTo(date: string): Fact[] {
  return [
    ['A new mark', `The value of one unit at the close of ${date}.`],
    ['A correction', 'Any term above that is not as in the confirmation.'],
    ['Support', 'A trade or a firm quote near that date, or the model, vols and correlations behind the mark.'],
  ];
}
