import { formatCount, formatFixed, formatVolPoints } from '../../../../common/format.ts';
import type { Alert, Dimension, MarketAssessment } from '../../../../engine/risk/assessment.ts';
import { modelLabel, productLabel } from '../../../../engine/risk/labels.ts';
import { rankMarks } from '../../../../engine/risk/summary.ts';
import { describeChanges, describeCounts, formatAmounts } from '../../../../presentation/risk-format.ts';
import { ALERT_LABELS, DIMENSION_LABELS, SEVERITY_LABELS } from '../../../../presentation/risk-glossary.ts';
import type { RunStatement } from '../../../../presentation/run-views.ts';
import { summariseTrade } from '../../../../presentation/run-views.ts';
import {
  exposureReserves,
  groupReserves,
  reserveColumns,
  totalColumns,
  tradeReserves,
} from '../../../../presentation/tables/totals.ts';
import { MARK_COLUMNS, TRADE } from '../../../../presentation/tables/trades.ts';
import { renderTable, wrapped } from '../output/terminal.ts';

const MOST_TRADES = 60;
const MOST_ALERTS = 15;
const TRADE_COLUMNS = [TRADE.id, TRADE.product, ...MARK_COLUMNS, TRADE.range];

/** A large book is cut short unless `isWhole`. */
export function runText(statement: RunStatement, isWhole = false): string {
  const { header, markets, changes, policy } = statement;
  const trades = statement.trades.map((trade) => summariseTrade(trade, policy, productLabel));
  const shorten = <Row>(rows: Row[], most: number, noun: string, text: (shown: Row[]) => string): string => {
    if (isWhole || rows.length <= most) return text(rows);
    const rest = formatCount(rows.length - most, `more ${noun}`);
    return `${text(rows.slice(0, most))}\n... and ${rest}: plumbline runs show ${header.id} --all`;
  };
  return [
    [titleOf(statement), ...markets.map(marketText)].join('\n'),
    shorten(rankMarks(trades, policy.currencies), MOST_TRADES, 'trade', (rows) => renderTable(TRADE_COLUMNS, rows)),
    shorten(statement.alerts, MOST_ALERTS, 'alert', (alerts) => alerts.map(alertText).join('\n')),
    changes && [`Since run ${changes.runId}:`, ...describeChanges(changes, header.policyVersion)].join('\n  '),
    headlineText(statement),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function titleOf({ header }: RunStatement): string {
  const label = header.synthetic ? ' (synthetic data)' : '';
  return `Run ${header.id}: ${header.bookName} on ${header.date}, policy version ${header.policyVersion}${label}`;
}

function marketText({ underlying, spot, admission }: MarketAssessment): string {
  const list = (isAdmitted: boolean): string =>
    admission.models
      .filter(({ admitted }) => admitted === isAdmitted)
      .map(({ model, error }) => `${modelLabel(model)} ${error === null ? 'failed' : formatFixed(100 * error, 2)}`)
      .join(', ');
  const limit = admission.limit === null ? '' : `, fitting within ${formatVolPoints(admission.limit)}`;
  const leftOut = list(false) && `\n  Left out: ${list(false)}`;
  return `${underlying} at ${formatFixed(spot, 2)}\n  Admitted${limit}: ${list(true) || 'none'}${leftOut}`;
}

function alertText({ kind, severity, stake, message }: Alert): string {
  const money = stake.length > 0 ? `, ${formatAmounts(stake)} at stake` : '';
  return `${SEVERITY_LABELS[severity]}: ${ALERT_LABELS[kind]}${money}\n${wrapped(message, '  ')}`;
}

function headlineText({ header, headline, policy }: RunStatement): string {
  const method = policy.prudence.method === 'method1' ? 1 : 2;
  return [
    `${formatCount(header.tradeCount, 'trade')}: ${describeCounts(headline.verdicts)}`,
    `Marks less independent value: ${formatAmounts(headline.difference)}`,
    `Sum of ranges: ${formatAmounts(headline.range)}`,
    `Model-risk adjustment (method ${method}, netted by exposure): ${formatAmounts(headline.reserve)}`,
  ].join('\n');
}

export function groupText(statement: RunStatement, dimension: Dimension): string {
  const columns = totalColumns(DIMENSION_LABELS[dimension], statement.policy);
  return `${titleOf(statement)}\n\n${renderTable(columns, [...statement.groups[dimension], ...statement.totals])}`;
}

export function reserveText(statement: RunStatement): string {
  const { exposures, totals, groups, largestReserves } = statement;
  const netted = [...exposureReserves(exposures), ...groupReserves(totals, (total) => total.nettedReserve)];
  return [
    titleOf(statement),
    renderTable(reserveColumns('Netted by exposure'), netted),
    renderTable(reserveColumns('Trade by trade'), groupReserves([...groups.side, ...totals])),
    renderTable(reserveColumns('Largest trades'), tradeReserves(largestReserves)),
  ].join('\n\n');
}
