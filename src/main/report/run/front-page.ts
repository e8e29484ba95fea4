import { editsSummary, inScreenWords } from '../../../common/book-words.ts';
import {
  capitalised,
  formatCount,
  formatFixed,
  formatMoment,
  formatMoney,
  formatSome,
  formatVolPoints,
} from '../../../common/format.ts';
import { percentText } from '../../../engine/products/level.ts';
import { familyOf } from '../../../engine/products/trade.ts';
import type { BookTotal, Money, Verdict } from '../../../engine/risk/assessment.ts';
import type { Basis } from '../../../engine/risk/policy/policy.ts';
import { hasPrices, rankMarks, worstFirst } from '../../../engine/risk/summary.ts';
import { BASIS_WORDS, isLeftOut } from '../../../presentation/basis-words.ts';
import { countCells } from '../../../presentation/cell-words.ts';
import {
  coverageBasis,
  coverageParts,
  describeTypedPrices,
  passesOutsideRange,
} from '../../../presentation/coverage-words.ts';
import { describeAdjusted, doubtsOf, EFFECT_TITLE, PROFIT } from '../../../presentation/decision-effect.ts';
import {
  headlineLines,
  type ReserveLines,
  type ReservePart,
  reservePartsOf,
} from '../../../presentation/reserve-lines.ts';
import { formatAmounts } from '../../../presentation/risk-format.ts';
import { ALERT_LABELS, GLOSSARY, VERDICT_TONES, VERDICTS } from '../../../presentation/risk-glossary.ts';
import { describeUndecided, STANDING_LABELS, STEP_LABELS } from '../../../presentation/sign-off-words.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { moneyColumn, textColumn } from '../../../presentation/tables/column.ts';
import { DECISION_COLUMN } from '../../../presentation/tables/sign-off.ts';
import { COUNT_COLUMNS, VALUE_COLUMNS, wherePriced } from '../../../presentation/tables/totals.ts';
import { DIFFERENCE_OR_VALUE, TRADE, VERDICT_COLUMN } from '../../../presentation/tables/trades.ts';
import { type Block, type KeyFigure, type ReportSection, tableOf } from '../document/blocks.ts';
import type { ReportedTrade } from './reported-run.ts';
import {
  ALERTS_ON_VERDICTS,
  atMost,
  clipped,
  effectIn,
  exceptionsOf,
  type ReportedRun,
  tradesOf,
  withoutDetails,
} from './reported-run.ts';

/** The totals, the exceptions and the alerts share what is left of one page. */
const MOST_TOTALS = 4;
const MOST_EXCEPTIONS = { oneTotal: 6, severalTotals: 5 };
const MOST_ALERTS = 3;

const PASSES = {
  market:
    'each price is anchored to the market’s options, and a mark passes within the range of those prices, widened by the quotes’ bid and ask and by Monte Carlo noise',
  fitted: 'a mark passes within the range of the prices as fitted, widened by Monte Carlo noise',
};

/** An upright page has no room for the independent price. */
const EXCEPTION_COLUMNS = withoutDetails<ReportedTrade>([
  TRADE.id,
  TRADE.desk,
  TRADE.product,
  VERDICT_COLUMN,
  TRADE.mark,
  TRADE.low,
  TRADE.high,
  DIFFERENCE_OR_VALUE,
  DECISION_COLUMN,
]);

const CURRENCY_COLUMN = textColumn<BookTotal>('Currency', (total) => clipped(total.currency ?? 'Not stated', 12));

export function frontPage(run: ReportedRun): ReportSection {
  return {
    title: 'Summary',
    blocks: [
      statusNotice(run),
      ...signingWarnings(run),
      { kind: 'paragraph', text: scopeOf(run) },
      { kind: 'figures', figures: coverageFigures(run) },
      { kind: 'figures', figures: headlineFigures(run) },
      ...totals(run),
      ...effectOfDecisions(run),
      worstExceptions(run),
      ...mainAlerts(run),
      signatures(run),
    ],
  };
}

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

function coverageFigures({ assessment }: ReportedRun): KeyFigure[] {
  const { difference } = assessment.covered.external;
  // No total holds this difference, so it stands here.
  const ofExternal =
    difference.length > 0 ? `. Marks less those prices: ${clipped(formatAmounts(difference), 50)}` : '';
  return coverageParts(assessment).map(({ kind, label, text, trades, amounts, tone }) => {
    const value = amounts && `; ${clipped(amounts, 100)}`;
    return { label, text, tone, detail: trades + value + (kind === 'external' ? ofExternal : '') };
  });
}

function headlineFigures(run: ReportedRun): KeyFigure[] {
  const { verdicts } = run.header.headline;
  const progress = (verdict: Verdict, otherwise: string): string => {
    const needed = tradesOf(run).filter((trade) => trade.verdict === verdict && trade.needsDecision);
    const open = needed.filter(({ decision }) => !decision).length;
    if (open > 0) return `${formatFixed(open, 0)} undecided`;
    return needed.length > 0 && needed.length === verdicts[verdict] ? 'all decided' : otherwise;
  };
  const narrowly = run.assessment.trades.filter(passesOutsideRange).length;
  const details = {
    pass: narrowly > 0 ? `${formatFixed(narrowly, 0)} just outside the range` : 'within the range',
    review: 'outside, within tolerance',
    breach: progress('breach', 'beyond tolerance'),
    unpriced: progress('unpriced', 'unchecked'),
    unmarked: 'priced only',
  };
  return (['pass', 'review', 'breach', 'unpriced', 'unmarked'] as const).map((verdict) => ({
    label: VERDICTS[verdict].label,
    text: formatFixed(verdicts[verdict], 0),
    detail: details[verdict],
    tone: verdicts[verdict] > 0 ? VERDICT_TONES[verdict] : 'neutral',
  }));
}

function totals({ assessment, inputs }: ReportedRun): Block[] {
  const { method, confidence } = inputs.policy.prudence;
  const basis = `${formatFixed(confidence * 100, 0)}% confidence, method ${method.at(-1)}, netted by exposure`;
  const lines = headlineLines(assessment.headline);
  const parts = reservePartsOf(assessment.headline);
  const linesIn = ({ currency }: BookTotal): ReserveLines | undefined =>
    lines.find((each) => each.currency === currency);
  if (assessment.totals.length === 1) {
    const [total] = assessment.totals;
    return [
      { kind: 'figures', figures: moneyFigures(total) },
      { kind: 'figures', figures: reserveFigures(total, parts, linesIn(total), basis, inputs.policy.basis) },
    ];
  }
  const { shown, rest } = atMost(assessment.totals, MOST_TOTALS);
  const note = `A difference above zero flatters the book. The reserve is the sum of the lines before it: ${basis}.${rest}`;
  const columns: Column<BookTotal>[] = [
    CURRENCY_COLUMN,
    ...COUNT_COLUMNS,
    ...VALUE_COLUMNS,
    ...wherePriced<BookTotal>([
      moneyColumn('Sum of ranges', (total) => total.measures.range.value),
      ...parts.map((part) => moneyColumn<BookTotal>(GLOSSARY[part], (total) => linesIn(total)?.[part])),
      moneyColumn(GLOSSARY.reserve, (total) => ({ value: linesIn(total)?.reserve ?? null, bold: true })),
    ]),
  ];
  return shown.length > 0 ? [tableOf('Totals and reserve', shown, columns, note)] : [];
}

function effectOfDecisions(run: ReportedRun): Block[] {
  const effect = effectIn(run);
  const { adjustments, profit, after } = effect;
  if (adjustments.length === 0) return [];
  const count = describeAdjusted(effect);
  if (run.assessment.totals.length > 1) {
    const amountColumn = (title: string, amounts: Money[]): Column<BookTotal> =>
      moneyColumn(title, ({ currency }) => amounts.find((each) => each.currency === currency)?.amount);
    const columns = [
      CURRENCY_COLUMN,
      amountColumn(PROFIT.label, profit),
      amountColumn('Difference after them', after.difference),
      amountColumn('Reserve after them', after.reserve),
    ];
    const moved = run.assessment.totals.filter(({ currency }) =>
      [...profit, ...after.reserve].some((each) => each.currency === currency),
    );
    const { shown, rest } = atMost(moved, MOST_TOTALS);
    return [tableOf(EFFECT_TITLE, shown, columns, `${count}. The totals above are as marked.${rest}`)];
  }
  const figure = (label: string, amounts: Money[], detail: string): KeyFigure => ({
    ...{ label, detail },
    text: clipped(formatAmounts(amounts), 24),
  });
  const figures = [
    figure('Profit and loss of the decisions', profit, count),
    figure('Marks less independent, after them', after.difference, 'of the priced trades'),
    figure('Reserve, after them', after.reserve, 'the figures above are as marked'),
  ];
  return [{ kind: 'figures', figures }];
}

function moneyOf(total: BookTotal, amount: number | undefined): string {
  return formatMoney(hasPrices(total) ? amount : null, clipped(total.currency ?? '', 12));
}

function moneyFigures(total: BookTotal): KeyFigure[] {
  const money = (amount: number): string => moneyOf(total, amount);
  const { difference, independentValue, measures, outside } = total;
  const lean = difference > 0 ? 'the marks flatter the book' : 'the marks understate the book';
  return [
    { label: 'Independent value', text: money(independentValue), detail: 'of the priced trades' },
    { label: 'Marks less independent', text: money(difference), detail: difference === 0 ? '' : `on balance ${lean}` },
    { label: 'Sum of ranges', text: money(measures.range.value), detail: 'highest less lowest value, trade by trade' },
    { label: 'Outside the ranges', text: money(outside), detail: 'the marks beyond range and noise' },
  ];
}

function reserveFigures(
  total: BookTotal,
  parts: readonly ReservePart[],
  lines: ReserveLines | undefined,
  terms: string,
  basis: Basis,
): KeyFigure[] {
  const details = {
    modelRisk: 'Article 11',
    booked: 'deducted from model risk',
    priceUncertainty: basis === 'market' ? 'Article 9' : 'none on the fitted basis',
    correlation: 'of baskets and quantos',
    reserve: terms,
  };
  return [...parts, 'reserve' as const].map((line) => ({
    label: GLOSSARY[line].label,
    text: moneyOf(total, lines?.[line]),
    detail: details[line],
  }));
}

function worstExceptions(run: ReportedRun): Block {
  const unchecked = tradesOf(run).filter(({ verdict, needsDecision }) => verdict === 'unpriced' && needsDecision);
  const all = rankMarks([...new Set([...exceptionsOf(run), ...unchecked])], run.inputs.policy.currencies);
  const { unpriced, pass } = run.header.headline.verdicts;
  if (all.length === 0) {
    const unchecked = unpriced > 0 ? ` ${formatCount(unpriced, 'trade')} could not be priced.` : '';
    const text = `${pass > 0 ? 'Every mark that was checked passes.' : 'No mark was checked.'}${unchecked}`;
    return { kind: 'notice', tone: pass > 0 && unpriced === 0 ? 'good' : 'warning', text };
  }
  const noun = all.some(({ verdict }) => verdict === 'review') ? 'exceptions and reviews' : 'exceptions';
  const most = MOST_EXCEPTIONS[run.assessment.totals.length > 1 ? 'severalTotals' : 'oneTotal'];
  return tableOf(
    all.length > most ? `The worst ${most} of ${formatFixed(all.length, 0)} ${noun}` : capitalised(noun),
    all.slice(0, most).map((trade) => ({
      ...trade,
      id: clipped(trade.id, 18),
      desk: clipped(trade.desk ?? '', 18),
      currency: clipped(trade.currency ?? '', 12),
    })),
    EXCEPTION_COLUMNS,
    'Mark, low and high are of one unit. The difference is the position at its mark less at the independent price: above zero flatters.',
  );
}

function mainAlerts({ assessment }: ReportedRun): Block[] {
  // The table of exceptions does not say why a trade is unpriced, so that alert stays.
  const others = assessment.alerts.filter(
    ({ kind, severity }) =>
      severity !== 'info' && kind !== 'hand-edit' && (kind === 'unpriced' || !ALERTS_ON_VERDICTS.includes(kind)),
  );
  const kinds = [...Map.groupBy(others, ({ kind }) => kind).values()]
    .map(([largest]) => largest)
    .sort((a, b) => Number(b.severity === 'critical') - Number(a.severity === 'critical'));
  const table = tableOf(
    'Other alerts that matter most',
    kinds.slice(0, MOST_ALERTS - Number(assessment.totals.length > 1)),
    [
      textColumn('Alert', ({ kind }) => ALERT_LABELS[kind]),
      textColumn('What happened', ({ message }) => clipped(inScreenWords(message), 230)),
      moneyColumn('At stake', ({ stake }) => (stake.length > 0 ? clipped(formatAmounts(stake), 20) : 'Not known')),
    ],
  );
  return kinds.length > 0 ? [table] : [];
}

function signatures({ signOff }: ReportedRun): Block {
  const facts = signOff.signatures.map(({ step, name, at, fingerprint, standing }): [string, string] => [
    `${STEP_LABELS[step]} by`,
    `${clipped(name, 60)}, ${formatMoment(at)}\nKey ${fingerprint}. ${STANDING_LABELS[standing]}.`,
  ]);
  const missing = (label: string): [string, string] => [label, 'Not signed'];
  if (facts.length === 0) facts.push(missing('Prepared by'));
  if (facts.length === 1) facts.push(missing('Approved by'));
  if (signOff.register?.isOwn === false) facts.push(['Register', 'The keys are in the register of another workspace.']);
  return { kind: 'facts', title: 'Sign-off', facts };
}
