// What the PDF and the workbook say first: the state of signing, its warnings, and what was checked.

import { editsSummary } from '../../../common/book-words.ts';
import { formatCount, formatFixed, formatSome, formatVolPoints } from '../../../common/format.ts';
import { percentText } from '../../../engine/products/level.ts';
import { familyOf } from '../../../engine/products/trade.ts';
import { worstFirst } from '../../../engine/risk/summary.ts';
import { BASIS_WORDS, isLeftOut } from '../../../presentation/basis-words.ts';
import { countCells } from '../../../presentation/cell-words.ts';
import { coverageBasis, describeTypedPrices } from '../../../presentation/coverage-words.ts';
import { doubtsOf } from '../../../presentation/decision-effect.ts';
import { describeUndecided } from '../../../presentation/sign-off-words.ts';
import type { Block } from '../document/blocks.ts';
import { clipped, effectIn, type ReportedRun, tradesOf } from './reported-run.ts';

const PASSES = {
  market:
    'each price is anchored to the market’s options, and a mark passes within the range of those prices, widened by the quotes’ bid and ask and by Monte Carlo noise',
  fitted: 'a mark passes within the range of the prices as fitted, widened by Monte Carlo noise',
};

export function statusNotice({ signOff }: ReportedRun): Block {
  const { status, problems, supersededBy } = signOff;
  const text = {
    draft: 'Draft. Nobody has signed this run.',
    prepared: 'Draft. This run is prepared, and waits for a second person’s approval.',
    approved: 'Approved. Two people have signed this run, and both signatures hold.',
    rejected: 'Rejected. The approver did not accept this run.',
    superseded: `Superseded by run ${supersededBy}. Use that run’s report.`,
    altered: `Do not rely on this report: the run was altered after signing. ${clipped(problems.join(' '), 200)}`,
  }[status];
  const tone = status === 'altered' || status === 'rejected' ? 'bad' : 'warning';
  return { kind: 'notice', tone: status === 'approved' ? 'good' : tone, text };
}

/** What was signed for all the same. */
export function signingWarnings(run: ReportedRun): Block[] {
  const doubtful = effectIn(run).adjustments.filter(({ verdict }) => verdict !== 'pass');
  const worst = worstFirst(doubtful, ({ profit }) => profit).slice(0, 1);
  const more =
    doubtful.length > 1 ? `${formatCount(doubtful.length, 'adjusted mark')} do not pass, as listed overleaf.` : null;
  const open = tradesOf(run).filter(({ needsDecision, decision }) => needsDecision && !decision);
  const undecided = run.signOff.status === 'draft' ? null : describeUndecided(open);
  const { edits } = run.inputs.book;
  const edited = edits ? editsSummary(edits) : null;
  const typed = describeTypedPrices(run.assessment.trades);
  const sentences = [more, ...doubtsOf({ adjustments: worst }), undecided, edited, typed].filter(
    (each) => each !== null,
  );
  const tone = worst.at(0)?.verdict === 'breach' ? 'bad' : 'warning';
  return sentences.length > 0
    ? [{ kind: 'notice', tone, text: sentences.map((each) => clipped(each, 220)).join(' ') }]
    : [];
}

export function scopeOf({ header, inputs, results, assessment }: ReportedRun): string {
  const underlyings = formatSome(header.underlyings.map((name) => clipped(name, 24)));
  const modelCount = new Set(results.cells.map((cell) => cell.model)).size;
  const counts = [...assessment.markets, ...assessment.joints].flatMap(({ standings }) =>
    standings.map((cells) => cells.filter((cell) => !isLeftOut(cell)).length),
  );
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  const { priced, external } = assessment.covered;
  const book = `${syntheticWarning(inputs)}The book has ${formatCount(header.tradeCount, 'trade')}`;
  const shares = `The shares below are ${coverageBasis(assessment)}.`;
  if (priced.tradeCount === 0) {
    const rest = external.tradeCount > 0 ? 'Its verdicts rest on outside prices alone.' : 'So no mark was checked.';
    return `${book}, and none could be priced, for the reasons overleaf. ${rest} ${shares}`;
  }
  const some = `${formatFixed(priced.tradeCount, 0)} of them ${priced.tradeCount === 1 ? 'was' : 'were'}`;
  const whichPriced = priced.tradeCount < header.tradeCount ? some : header.tradeCount === 1 ? 'it was' : 'all were';
  const joints =
    assessment.joints.length > 0
      ? 'Baskets may use fewer of them; their ranges, and those of quantos, also allow for correlation. '
      : '';
  const counting =
    fewest === most ? formatCount(most, 'counts', 'count') : `${fewest} to ${most} count, depending on the trade`;
  const { basis, thresholds, noteThresholds, swapThresholds } = inputs.policy;
  const families = new Set(inputs.book.trades.map(familyOf));
  const tolerance =
    `in general ${percentText(thresholds.tolerance)} of the independent price` +
    (families.has('note') ? `, for a note ${percentText(noteThresholds.tolerance)} of its notional` : '') +
    (families.has('swap') ? `, for a swap ${formatVolPoints(swapThresholds.tolerance)}` : '');
  return (
    `${book} on ${underlyings}, and ${whichPriced} priced under ${formatCount(countCells(results.cells), 'calibration')} of ` +
    `${formatCount(modelCount, 'model')} to the quoted options. Of these, ${counting}. ${joints}The book is judged on the ` +
    `${BASIS_WORDS[basis].label.toLowerCase()}: ${PASSES[basis]}. It is a breach when outside by more than the tolerance (${tolerance}). ${shares}`
  );
}

function syntheticWarning({ book, markets }: ReportedRun['inputs']): string {
  const made = [
    ...(book.synthetic ? ['book'] : []),
    ...(markets.some((market) => market.synthetic) ? ['market data'] : []),
  ];
  return made.length > 0
    ? `The ${made.join(' and the ')} ${made.length > 1 ? 'are' : 'is'} synthetic: made up, not real. `
    : '';
}
