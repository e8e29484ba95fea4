import { inScreenWords } from '../../../common/book-words.ts';
import { formatCount, formatFixed, formatPercent, formatSome, formatVolPoints } from '../../../common/format.ts';
import type { Alert, Changes, MarketChange, Verdict } from '../../../engine/risk/assessment.ts';
import { modelLabel } from '../../../engine/risk/labels.ts';
import { formatAmounts } from '../../../presentation/risk-format.ts';
import {
  ALERT_LABELS,
  GLOSSARY,
  SEVERITY_LABELS,
  SEVERITY_TONES,
  VERDICTS,
} from '../../../presentation/risk-glossary.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { moneyColumn, proseColumn, textColumn } from '../../../presentation/tables/column.ts';
import { type Block, type ReportSection, tableOf } from '../document/blocks.ts';
import { ALERTS_ON_VERDICTS, atMost, type ReportedRun } from './reported-run.ts';

const MOST_ALERTS = 100;

const ALERT_COLUMNS: Column<Alert>[] = [
  textColumn('Alert', ({ kind, severity }) => ({
    value: ALERT_LABELS[kind],
    tone: SEVERITY_TONES[severity],
    bold: true,
    detail: SEVERITY_LABELS[severity],
  })),
  proseColumn('What happened, and what to do', ({ message }) => inScreenWords(message)),
  moneyColumn(GLOSSARY.stake, ({ stake }) => stake.map((money) => formatAmounts([money])).join('\n') || null),
];

export function alertSections(run: ReportedRun): ReportSection[] {
  const { changes } = run.assessment;
  // The hand edits and what the book's reader assumed have sections of their own.
  const ofReading = new Set(run.inputs.book.warnings);
  const alerts = run.assessment.alerts.filter(
    ({ kind, message }) => !ALERTS_ON_VERDICTS.includes(kind) && kind !== 'hand-edit' && !ofReading.has(message),
  );
  const { shown, rest } = atMost(alerts, MOST_ALERTS);
  const table = tableOf('Besides the exceptions', shown, ALERT_COLUMNS, GLOSSARY.stake.hint + rest);
  const blocks = [...(alerts.length > 0 ? [table] : []), ...(changes ? [changesSince(changes, run)] : [])];
  return blocks.length > 0 ? [{ title: 'Alerts', blocks }] : [];
}

function changesSince(changes: Changes, { header }: ReportedRun): Block {
  const verdictOf = (verdict: Verdict | null): string => VERDICTS[verdict ?? 'unmarked'].label.toLowerCase();
  const moved = changes.verdicts.map(({ id, from, to }) => `${id} (${verdictOf(from)} to ${verdictOf(to)})`);
  const [before, now] = [changes.headline, header.headline];
  return {
    kind: 'facts',
    title: 'Since the last run',
    facts: [
      ['Last run', `${changes.runId}, for ${changes.date}, under policy version ${changes.policyVersion}`],
      ['Breaches', `${formatFixed(before.verdicts.breach, 0)} then, ${formatFixed(now.verdicts.breach, 0)} now`],
      ['Reserve', `${formatAmounts(before.reserve)} then, ${formatAmounts(now.reserve)} now`],
      ['Book', `${formatCount(changes.addedTrades.length, 'trade')} added, ${changes.removedTrades.length} removed`],
      ['New verdicts', formatSome(moved, 8) || 'None'],
      ...changes.markets.map((market): [string, string] => [market.underlying, describeMove(market)]),
    ],
  };
}

function describeMove(market: MarketChange): string {
  const lists: [string, string[]][] = [
    ['Expiries that entered the region', market.expiriesEntered],
    ['Expiries that left it', market.expiriesLeft],
    ['Models that now count', market.modelsAdmitted.map(modelLabel)],
    ['Models now left out', market.modelsDropped.map(modelLabel)],
  ];
  return [
    `Spot moved ${formatPercent(market.spotMove)} and the one-year vol ${formatVolPoints(market.volMove)}.`,
    ...lists.flatMap(([label, names]) => (names.length > 0 ? `${label}: ${formatSome(names, 6)}.` : [])),
  ].join(' ');
}
