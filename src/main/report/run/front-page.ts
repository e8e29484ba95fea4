import { inScreenWords } from '../../../common/book-words.ts';
import { capitalised, formatCount, formatFixed, formatMoment } from '../../../common/format.ts';
import { rankMarks } from '../../../engine/risk/summary.ts';
import { formatAmounts } from '../../../presentation/risk-format.ts';
import { ALERT_LABELS } from '../../../presentation/risk-glossary.ts';
import { STANDING_LABELS, STEP_LABELS } from '../../../presentation/sign-off-words.ts';
import { moneyColumn, textColumn } from '../../../presentation/tables/column.ts';
import { DECISION_COLUMN } from '../../../presentation/tables/sign-off.ts';
import { DIFFERENCE_OR_VALUE, TRADE, VERDICT_COLUMN } from '../../../presentation/tables/trades.ts';
import { type Block, type ReportSection, tableOf } from '../document/blocks.ts';
import { coverageFigures, effectOfDecisions, headlineFigures, totals } from './front-figures.ts';
import { scopeOf, signingWarnings, statusNotice } from './opening-words.ts';
import type { ReportedTrade } from './reported-run.ts';
import {
  ALERTS_ON_VERDICTS,
  clipped,
  marksOutside,
  type ReportedRun,
  tradesOf,
  withoutDetails,
} from './reported-run.ts';

/** The exceptions and the alerts share what the figures leave of one page. */
const MOST_EXCEPTIONS = { oneTotal: 6, severalTotals: 5 };
const MOST_ALERTS = 3;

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

function worstExceptions(run: ReportedRun): Block {
  const unchecked = tradesOf(run).filter(({ verdict, needsDecision }) => verdict === 'unpriced' && needsDecision);
  const all = rankMarks([...new Set([...marksOutside(run), ...unchecked])], run.inputs.policy.currencies);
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
