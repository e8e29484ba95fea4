import { formatCount, formatFixed, formatMoment, formatMoney, formatSome } from '../../../common/format.ts';
import { percentText } from '../../../engine/products/level.ts';
import type { BookTotal } from '../../../engine/risk/assessment.ts';
import { productLabel } from '../../../engine/risk/labels.ts';
import { hasPrices } from '../../../engine/risk/summary.ts';
import { formatAmounts } from '../../../presentation/risk-format.ts';
import { ALERT_LABELS, VERDICT_TONES, VERDICTS } from '../../../presentation/risk-glossary.ts';
import { STANDING_LABELS, STEP_LABELS } from '../../../presentation/sign-off-words.ts';
import { type Block, type Figure, type Section, tableOf } from '../document/blocks.ts';
import { decisionCell, decisionsOf, exceptionsOf } from './exceptions.ts';
import { ALERTS_ON_VERDICTS, atMost, clipped, priceCell, type Subject, verdictCell, wherePriced } from './subject.ts';

/** The totals, the exceptions and the alerts share what is left of one page. */
const MOST_TOTALS = 4;
const MOST_EXCEPTIONS = { oneTotal: 8, severalTotals: 6 };
const MOST_ALERTS = 3;

export function frontPage(subject: Subject): Section {
  return {
    title: 'Summary',
    blocks: [
      statusNotice(subject),
      { kind: 'paragraph', text: scopeOf(subject) },
      { kind: 'figures', figures: headlineFigures(subject) },
      ...totals(subject),
      worstExceptions(subject),
      ...mainAlerts(subject),
      signatures(subject),
    ],
  };
}

export function statusNotice({ signOff }: Subject): Block {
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

export function scopeOf({ header, inputs, results, assessment }: Subject): string {
  const underlyings = formatSome(header.underlyings.map((name) => clipped(name, 24)));
  const modelCount = new Set(results.cells.map((cell) => cell.model)).size;
  const admitted = assessment.markets.map(({ admission }) => admission.cells.filter((cell) => cell.admitted).length);
  const [fewest, most] = [Math.min(...admitted), Math.max(...admitted)];
  const book = `${syntheticWarning(inputs)}A book of ${formatCount(header.tradeCount, 'trade')}`;
  if (admitted.length === 0)
    return `${book} could not be checked: none of it could be priced, for the reasons overleaf.`;
  const fitting = fewest === most ? String(most) : `${fewest} to ${most}, by underlying,`;

  const tolerance = `in general ${percentText(inputs.policy.thresholds.tolerance)} of the independent price`;
  return (
    `${book} on ${underlyings} was priced under ${formatCount(results.cells.length, 'calibration')} of ` +
    `${formatCount(modelCount, 'model')} to the quoted options. Of these, ${fitting} fitted well enough to count. A mark ` +
    `passes within the range of their prices, and is a breach when outside it by more than the tolerance (${tolerance}).`
  );
}

function syntheticWarning({ book, markets }: Subject['inputs']): string {
  const made = [
    ...(book.synthetic ? ['book'] : []),
    ...(markets.some((market) => market.synthetic) ? ['market data'] : []),
  ];
  return made.length > 0
    ? `The ${made.join(' and the ')} ${made.length > 1 ? 'are' : 'is'} synthetic: made up, not real. `
    : '';
}

function headlineFigures(subject: Subject): Figure[] {
  const { verdicts } = subject.header.headline;
  const decisions = decisionsOf(subject);
  const open = subject.assessment.trades.filter(({ id, verdict }) => verdict === 'breach' && !decisions.has(id)).length;
  const details = {
    pass: 'within the range',
    review: 'outside, within tolerance',
    breach: verdicts.breach === 0 ? 'beyond tolerance' : open > 0 ? `${formatFixed(open, 0)} undecided` : 'all decided',
    unpriced: 'not checked',
    unmarked: 'priced only',
  };
  return (['pass', 'review', 'breach', 'unpriced', 'unmarked'] as const).map((verdict) => ({
    label: VERDICTS[verdict].label,
    text: formatFixed(verdicts[verdict], 0),
    detail: details[verdict],
    tone: verdicts[verdict] > 0 ? VERDICT_TONES[verdict] : 'neutral',
  }));
}

function totals({ assessment, inputs }: Subject): Block[] {
  const { method, confidence } = inputs.policy.prudence;
  const basis = `${formatFixed(confidence * 100, 0)}% confidence, method ${method.at(-1)}, netted by exposure`;
  if (assessment.totals.length === 1)
    return [{ kind: 'figures', figures: moneyFigures(assessment.totals[0], method, basis) }];
  const { shown, rest } = atMost(assessment.totals, MOST_TOTALS);
  const note = `A difference above zero flatters the book. The reserve is the model-risk adjustment: ${basis}.${rest}`;
  const table = tableOf(
    'Totals and reserve',
    shown,
    [
      { title: 'Currency', cell: (total) => clipped(total.currency ?? 'Not stated', 12) },
      { title: 'Trades', format: 'money', cell: (total) => total.tradeCount },
      ...wherePriced<BookTotal>([
        { title: 'Independent value', format: 'money', cell: (total) => total.independentValue },
        { title: 'Marks less independent', format: 'money', cell: (total) => total.difference },
        { title: 'Outside the ranges', format: 'money', cell: (total) => total.outside },
        { title: 'Sum of ranges', format: 'money', cell: (total) => total.measures.range.value },
        { title: 'Reserve', format: 'money', cell: (total) => ({ value: total.nettedReserve[method], bold: true }) },
      ]),
    ],
    note,
  );
  return shown.length > 0 ? [table] : [];
}

function moneyFigures(total: BookTotal, method: 'method1' | 'method2', basis: string): Figure[] {
  const money = (amount: number): string =>
    formatMoney(hasPrices(total) ? amount : null, clipped(total.currency ?? '', 12));
  const { difference, independentValue, measures, nettedReserve } = total;
  const lean = difference > 0 ? 'the marks flatter the book' : 'the marks understate the book';
  return [
    { label: 'Independent value', text: money(independentValue), detail: 'of the priced trades' },
    { label: 'Marks less independent', text: money(difference), detail: difference === 0 ? '' : `on balance ${lean}` },
    { label: 'Sum of ranges', text: money(measures.range.value), detail: 'highest less lowest value, trade by trade' },
    { label: 'Reserve for model risk', text: money(nettedReserve[method]), detail: basis },
  ];
}

function worstExceptions(subject: Subject): Block {
  const all = exceptionsOf(subject);
  const { unpriced, pass } = subject.header.headline.verdicts;
  if (all.length === 0) {
    const unchecked = unpriced > 0 ? ` ${formatCount(unpriced, 'trade')} could not be priced.` : '';
    const text = `${pass > 0 ? 'No mark that was checked lies outside its range.' : 'No mark was checked.'}${unchecked}`;
    return { kind: 'notice', tone: pass > 0 && unpriced === 0 ? 'good' : 'warning', text };
  }
  const decisions = decisionsOf(subject);
  const most = MOST_EXCEPTIONS[subject.assessment.totals.length > 1 ? 'severalTotals' : 'oneTotal'];
  return tableOf(
    all.length > most ? `The worst ${most} of ${formatFixed(all.length, 0)} exceptions` : 'Exceptions',
    all.slice(0, most),
    [
      { title: 'Trade', cell: (trade) => clipped(trade.id, 18) },
      { title: 'Desk', cell: (trade) => clipped(trade.desk ?? '', 18) },
      { title: 'Product', cell: (trade) => productLabel(trade.product) },
      { title: 'Verdict', cell: verdictCell },
      { title: 'Mark', format: 'number', cell: (trade) => priceCell(trade, trade.mark) },
      { title: 'Low', format: 'number', cell: (trade) => priceCell(trade, trade.valuation?.low) },
      { title: 'High', format: 'number', cell: (trade) => priceCell(trade, trade.valuation?.high) },
      {
        title: 'Difference',
        format: 'money',
        cell: (trade) => formatMoney(trade.check?.money, clipped(trade.currency ?? '', 12)),
      },
      { title: 'Decision', cell: (trade) => decisionCell(trade, decisions) },
    ],
    'Mark, low and high are of one unit. The difference is the position at its mark less at the independent price: above zero flatters.',
  );
}

function mainAlerts({ assessment }: Subject): Block[] {
  // No table of page one lists the unpriced trades, so their alert stays.
  const others = assessment.alerts.filter(
    ({ kind, severity }) => severity !== 'info' && (kind === 'unpriced' || !ALERTS_ON_VERDICTS.includes(kind)),
  );
  const kinds = [...Map.groupBy(others, ({ kind }) => kind).values()]
    .map(([largest]) => largest)
    .sort((a, b) => Number(b.severity === 'critical') - Number(a.severity === 'critical'));
  const table = tableOf(
    'Other alerts that matter most',
    kinds.slice(0, MOST_ALERTS - Number(assessment.totals.length > 1)),
    [
      { title: 'Alert', cell: ({ kind }) => ALERT_LABELS[kind] },
      { title: 'What happened', cell: ({ message }) => clipped(message, 230) },
      {
        title: 'At stake',
        format: 'money',
        cell: ({ stake }) => (stake.length > 0 ? clipped(formatAmounts(stake), 20) : 'Not known'),
      },
    ],
  );
  return kinds.length > 0 ? [table] : [];
}

function signatures({ signOff }: Subject): Block {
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
