import {
  decimalsFor,
  formatCount,
  formatFixed,
  formatMoney,
  formatPercent,
  formatVolPoints,
} from '../../../../common/format.ts';
import type { Alert, Dimension, GroupTotal, MarketAssessment, Reserve } from '../../../../engine/risk/assessment.ts';
import { modelLabel } from '../../../../engine/risk/labels.ts';
import { hasPrices, worstFirst } from '../../../../engine/risk/summary.ts';
import type { Estimate } from '../../../../engine/simulation/request.ts';
import {
  describeChanges,
  describeCounts,
  formatAmounts,
  formatEstimate,
} from '../../../../presentation/risk-format.ts';
import { ALERT_LABELS, DIMENSION_LABELS, SEVERITY_LABELS, VERDICTS } from '../../../../presentation/risk-glossary.ts';
import { type Column, renderTable, wrapped } from '../output/terminal.ts';
import type { RunStatement, TradeView } from './run-json.ts';

const MOST_TRADES = 60;
const MOST_ALERTS = 15;

export const figure = <Row>(title: string, cell: (row: Row) => string): Column<Row> => ({
  title,
  cell,
  align: 'right',
});
const moneyText = (estimate: Estimate | null): string => formatEstimate(estimate, formatMoney);
const percentText = (estimate: Estimate | null): string => formatEstimate(estimate, (value) => formatPercent(value, 1));

/** A large book is cut short unless `isWhole`. */
export function runText(statement: RunStatement, isWhole = false): string {
  const { header, markets, changes } = statement;
  const shorten = <Row>(rows: Row[], most: number, noun: string, text: (shown: Row[]) => string): string => {
    if (isWhole || rows.length <= most) return text(rows);
    const rest = formatCount(rows.length - most, `more ${noun}`);
    return `${text(rows.slice(0, most))}\n... and ${rest}: plumbline runs show ${header.id} --all`;
  };
  return [
    [titleOf(statement), ...markets.map(marketText)].join('\n'),
    shorten(
      worstFirst(statement.trades, ({ check }) => check?.money),
      MOST_TRADES,
      'trade',
      tradeTable,
    ),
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

function tradeTable(trades: TradeView[]): string {
  const price = (title: string, pick: (trade: TradeView) => number | null | undefined): Column<TradeView> =>
    figure(title, (trade) => formatFixed(pick(trade), decimalsFor(trade.valuation?.high || trade.mark || 0)));
  return renderTable<TradeView>(
    [
      { title: 'Trade', cell: ({ id }) => id },
      { title: 'Product', cell: ({ product }) => product },
      { title: 'Verdict', cell: ({ verdict }) => VERDICTS[verdict ?? 'unmarked'].label },
      price('Mark', ({ mark }) => mark),
      price('Low', ({ valuation }) => valuation?.low),
      price('Independent', ({ valuation }) => valuation?.independent.value),
      price('High', ({ valuation }) => valuation?.high),
      figure('Difference', ({ check, currency }) => formatMoney(check?.money, currency)),
      { title: 'Lean', cell: ({ check, verdict }) => (verdict === 'pass' ? '' : (check?.lean ?? '')) },
      figure('Range', ({ valuation }) => formatMoney(valuation?.measures.range.value)),
    ],
    trades,
  );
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
  const table = renderTable<GroupTotal>(
    [
      { title: DIMENSION_LABELS[dimension], cell: ({ name }) => name },
      { title: 'Currency', cell: ({ currency }) => currency ?? '' },
      figure('Priced', ({ tradeCount, verdicts }) => formatFixed(tradeCount - verdicts.unpriced, 0)),
      figure('Breaches', ({ verdicts }) => formatFixed(verdicts.breach, 0)),
      figure('Difference', ({ difference }) => formatMoney(difference)),
      figure('Range', ({ measures }) => moneyText(measures.range)),
      figure('Normalised', ({ measures }) => percentText(measures.normalisedRange)),
      figure('Dev/mean', ({ measures }) => percentText(measures.dispersion)),
      figure('Model', ({ measures }) => moneyText(measures.split.model)),
      figure('Functional', ({ measures }) => moneyText(measures.split.functional)),
      figure('Procedure', ({ measures }) => moneyText(measures.split.procedure)),
    ],
    [...statement.groups[dimension], ...statement.totals].filter(hasPrices),
  );
  return `${titleOf(statement)}\n\n${table}`;
}

type ReserveRow = Reserve & { name: string; currency: string | null };

export function reserveText(statement: RunStatement): string {
  const { exposures, totals, groups, largestReserves } = statement;
  const netted = totals
    .filter(hasPrices)
    .map(({ currency, nettedReserve }) => ({ name: 'Book', currency, ...nettedReserve }));
  const gross = [...groups.side, ...totals]
    .filter(hasPrices)
    .map(({ name, currency, reserve }) => ({ name, currency, ...reserve }));
  const largest = largestReserves.flatMap(({ id, currency, valuation }) =>
    valuation ? [{ name: id, currency, ...valuation.reserve }] : [],
  );
  return [
    titleOf(statement),
    reserveTable('Netted by exposure', [...exposures, ...netted]),
    reserveTable('Trade by trade', gross),
    reserveTable('Largest trades', largest),
  ].join('\n\n');
}

function reserveTable(title: string, rows: ReserveRow[]): string {
  return renderTable<ReserveRow>(
    [
      { title, cell: ({ name }) => name },
      { title: 'Currency', cell: ({ currency }) => currency ?? '' },
      figure('Fair value', ({ fairValue }) => formatMoney(fairValue)),
      figure('Expected', ({ expectedValue }) => formatMoney(expectedValue)),
      figure('Prudent', ({ prudentValue }) => moneyText(prudentValue)),
      figure('Method 1', ({ method1 }) => formatMoney(method1)),
      figure('Method 2', ({ method2 }) => formatMoney(method2)),
    ],
    rows,
  );
}
