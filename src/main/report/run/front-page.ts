import { formatCount, formatFixed, formatMoment, formatMoney, formatSome } from '../../../common/format.ts';
import { percentText } from '../../../engine/products/level.ts';
import type { BookTotal } from '../../../engine/risk/assessment.ts';
import { hasPrices } from '../../../engine/risk/summary.ts';
import { formatAmounts } from '../../../presentation/risk-format.ts';
import { ALERT_LABELS, VERDICT_TONES, VERDICTS } from '../../../presentation/risk-glossary.ts';
import { STANDING_LABELS, STEP_LABELS } from '../../../presentation/sign-off-words.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { moneyColumn, textColumn } from '../../../presentation/tables/column.ts';
import { DECISION_COLUMN } from '../../../presentation/tables/sign-off.ts';
import { COUNT_COLUMNS, VALUE_COLUMNS, wherePriced } from '../../../presentation/tables/totals.ts';
import { MARK_COLUMNS, TRADE } from '../../../presentation/tables/trades.ts';
import { type Block, type KeyFigure, type ReportSection, tableOf } from '../document/blocks.ts';
import type { ReportedTrade } from './reported-run.ts';
import {
  ALERTS_ON_VERDICTS,
  atMost,
  clipped,
  exceptionsOf,
  type ReportedRun,
  tradesOf,
  withoutDetails,
} from './reported-run.ts';

/** The totals, the exceptions and the alerts share what is left of one page. */
const MOST_TOTALS = 4;
const MOST_EXCEPTIONS = { oneTotal: 8, severalTotals: 6 };
const MOST_ALERTS = 3;

/** An upright page has no room for the independent price. */
const EXCEPTION_COLUMNS = withoutDetails<ReportedTrade>([
  TRADE.id,
  TRADE.desk,
  TRADE.product,
  ...MARK_COLUMNS.filter((column) => column !== TRADE.independent),
  DECISION_COLUMN,
]);

export function frontPage(run: ReportedRun): ReportSection {
  return {
    title: 'Summary',
    blocks: [
      statusNotice(run),
      { kind: 'paragraph', text: scopeOf(run) },
      { kind: 'figures', figures: headlineFigures(run) },
      ...totals(run),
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

export function scopeOf({ header, inputs, results, assessment }: ReportedRun): string {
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

function syntheticWarning({ book, markets }: ReportedRun['inputs']): string {
  const made = [
    ...(book.synthetic ? ['book'] : []),
    ...(markets.some((market) => market.synthetic) ? ['market data'] : []),
  ];
  return made.length > 0
    ? `The ${made.join(' and the ')} ${made.length > 1 ? 'are' : 'is'} synthetic: made up, not real. `
    : '';
}

function headlineFigures(run: ReportedRun): KeyFigure[] {
  const { verdicts } = run.header.headline;
  const open = tradesOf(run).filter(({ verdict, decision }) => verdict === 'breach' && !decision).length;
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

function totals({ assessment, inputs }: ReportedRun): Block[] {
  const { method, confidence } = inputs.policy.prudence;
  const basis = `${formatFixed(confidence * 100, 0)}% confidence, method ${method.at(-1)}, netted by exposure`;
  if (assessment.totals.length === 1)
    return [{ kind: 'figures', figures: moneyFigures(assessment.totals[0], method, basis) }];
  const { shown, rest } = atMost(assessment.totals, MOST_TOTALS);
  const note = `A difference above zero flatters the book. The reserve is the model-risk adjustment: ${basis}.${rest}`;
  const columns: Column<BookTotal>[] = [
    textColumn('Currency', (total) => clipped(total.currency ?? 'Not stated', 12)),
    ...COUNT_COLUMNS,
    ...VALUE_COLUMNS,
    ...wherePriced<BookTotal>([
      moneyColumn('Outside the ranges', (total) => total.outside),
      moneyColumn('Sum of ranges', (total) => total.measures.range.value),
      moneyColumn('Reserve', (total) => ({ value: total.nettedReserve[method], bold: true })),
    ]),
  ];
  return shown.length > 0 ? [tableOf('Totals and reserve', shown, columns, note)] : [];
}

function moneyFigures(total: BookTotal, method: 'method1' | 'method2', basis: string): KeyFigure[] {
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

function worstExceptions(run: ReportedRun): Block {
  const all = exceptionsOf(run);
  const { unpriced, pass } = run.header.headline.verdicts;
  if (all.length === 0) {
    const unchecked = unpriced > 0 ? ` ${formatCount(unpriced, 'trade')} could not be priced.` : '';
    const text = `${pass > 0 ? 'No mark that was checked lies outside its range.' : 'No mark was checked.'}${unchecked}`;
    return { kind: 'notice', tone: pass > 0 && unpriced === 0 ? 'good' : 'warning', text };
  }
  const most = MOST_EXCEPTIONS[run.assessment.totals.length > 1 ? 'severalTotals' : 'oneTotal'];
  return tableOf(
    all.length > most ? `The worst ${most} of ${formatFixed(all.length, 0)} exceptions` : 'Exceptions',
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
      textColumn('Alert', ({ kind }) => ALERT_LABELS[kind]),
      textColumn('What happened', ({ message }) => clipped(message, 230)),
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
