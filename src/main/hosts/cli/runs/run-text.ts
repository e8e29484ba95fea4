import { formatCount, formatFixed, formatVolPoints } from '../../../../common/format.ts';
import type { Alert, Dimension, MarketAssessment } from '../../../../engine/risk/assessment.ts';
import { modelLabel, productFacts } from '../../../../engine/risk/labels.ts';
import { rankMarks } from '../../../../engine/risk/summary.ts';
import {
  BASIS_WORDS,
  groupsWithTrades,
  MODEL_STANDINGS,
  modelStandings,
} from '../../../../presentation/basis-words.ts';
import { describeCoverage } from '../../../../presentation/coverage-words.ts';
import { headlineLines, type ReservePart, reservePartsOf } from '../../../../presentation/reserve-lines.ts';
import { describeChanges, describeCounts, describeReuse, formatAmounts } from '../../../../presentation/risk-format.ts';
import { ALERT_LABELS, DIMENSION_LABELS, GLOSSARY, SEVERITY_LABELS } from '../../../../presentation/risk-glossary.ts';
import type { RunStatement } from '../../../../presentation/run-views.ts';
import { summariseTrade } from '../../../../presentation/run-views.ts';
import { WEIGHED_COLUMNS, weighedRowsOf } from '../../../../presentation/tables/external.ts';
import {
  exposureReserves,
  groupReserves,
  nettedReserves,
  reserveColumns,
  totalColumns,
  tradeReserves,
} from '../../../../presentation/tables/totals.ts';
import { MARK_COLUMNS, TRADE } from '../../../../presentation/tables/trades.ts';
import { JUSTIFICATIONS_TITLE, justificationsOf } from '../../../../presentation/trade-figures.ts';
import { renderTable, wrapped } from '../output/terminal.ts';

const MOST_TRADES = 60;
const MOST_ALERTS = 15;
const TRADE_COLUMNS = [TRADE.id, TRADE.product, ...MARK_COLUMNS, TRADE.range];

/** A large book is cut short unless `isWhole`. */
export function runText(statement: RunStatement, isWhole = false): string {
  const { header, changes, policy } = statement;
  const trades = statement.trades.map((trade) => summariseTrade(trade, policy, productFacts));
  const ranked = rankMarks(trades, policy.currencies);
  const reasons = new Map(statement.trades.map((trade) => [trade.id, justificationsOf(trade)]));
  const justified = ranked.flatMap(({ id }) => (reasons.get(id)?.length ? `${id}: ${reasons.get(id)?.join(' ')}` : []));
  const external = weighedRowsOf(statement.trades);
  const shorten = <Row>(rows: Row[], most: number, noun: string, text: (shown: Row[]) => string): string => {
    if (isWhole || rows.length <= most) return text(rows);
    const rest = formatCount(rows.length - most, `more ${noun}`);
    return `${text(rows.slice(0, most))}\n... and ${rest}: plumbline runs show ${header.id} --all`;
  };
  return [
    [
      titleOf(statement),
      ...(header.pricesFrom ? [describeReuse(header.pricesFrom)] : []),
      ...groupsWithTrades(statement).map(({ title, market }) => marketText(title, market, statement)),
    ].join('\n'),
    shorten(ranked, MOST_TRADES, 'trade', (rows) => renderTable(TRADE_COLUMNS, rows)),
    justified.length > 0 &&
      shorten(justified, MOST_ALERTS, 'mark', (lines) =>
        [`${JUSTIFICATIONS_TITLE}:`, ...lines.map((line) => wrapped(line, '  '))].join('\n'),
      ),
    external.length > 0 &&
      shorten(external, MOST_TRADES, 'outside price', (rows) => renderTable(WEIGHED_COLUMNS, rows)),
    shorten(statement.alerts, MOST_ALERTS, 'alert', (alerts) => alerts.map(alertText).join('\n')),
    changes &&
      [`Since run ${changes.runId}:`, ...describeChanges(changes, header.policyVersion, modelLabel)].join('\n  '),
    headlineText(statement),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function titleOf({ header, policy }: Pick<RunStatement, 'header' | 'policy'>): string {
  const label = header.synthetic ? ' (synthetic data)' : '';
  const basis = BASIS_WORDS[policy.basis].label.toLowerCase();
  return `Run ${header.id}: ${header.bookName} on ${header.date}, ${basis}, policy version ${header.policyVersion}${label}`;
}

function marketText(title: string, market: MarketAssessment, { cells }: RunStatement): string {
  const { admission } = market;
  const models = modelStandings(market, cells);
  const lines = Object.entries(MODEL_STANDINGS).flatMap(([kind, label]) => {
    const names = models
      .filter(({ standing }) => standing === kind)
      .map(({ model, error }) => `${modelLabel(model)} ${error === null ? 'failed' : formatFixed(100 * error, 2)}`);
    return names.length > 0 ? wrapped(`${label}: ${names.join(', ')}`, '  ') : [];
  });
  // The error alone would not tell why a model that fits well is left out.
  const reasons = models.flatMap(({ model, standing, reason }) =>
    standing === 'left-out' ? wrapped(`${modelLabel(model)}: ${reason}`, '    ') : [],
  );
  const hint = models.some(({ standing }) => standing === 'in-part' || standing === 'some-trades')
    ? ['  For the reasons, trade by trade: plumbline runs show --trade ID']
    : [];
  const limit =
    admission.limit === null ? '' : `. Each model’s best fit, against a limit of ${formatVolPoints(admission.limit)}:`;
  return [title + limit, ...lines, ...reasons, ...hint].join('\n');
}

function alertText({ kind, severity, stake, message }: Alert): string {
  const money = stake.length > 0 ? `, ${formatAmounts(stake)} at stake` : '';
  return `${SEVERITY_LABELS[severity]}: ${ALERT_LABELS[kind]}${money}\n${wrapped(message, '  ')}`;
}

function headlineText({ header, headline, policy, coverage, covered }: RunStatement): string {
  const method = policy.prudence.method === 'method1' ? 1 : 2;
  const lines = headlineLines(headline);
  const partText = (part: ReservePart): string =>
    `  ${GLOSSARY[part].label}: ${formatAmounts(lines.map((each) => ({ amount: each[part], currency: each.currency })))}`;
  return [
    `${formatCount(header.tradeCount, 'trade')}: ${describeCounts(headline.verdicts)}`,
    ...describeCoverage({ coverage, covered }),
    `Marks less independent value: ${formatAmounts(headline.difference)}`,
    ...(covered.external.tradeCount > 0
      ? [`Marks less outside prices: ${formatAmounts(covered.external.difference)}`]
      : []),
    `Sum of ranges: ${formatAmounts(headline.range)}`,
    `Reserve (method ${method}, netted by exposure): ${formatAmounts(headline.reserve)}`,
    ...reservePartsOf(headline).map(partText),
  ].join('\n');
}

export function groupText(statement: RunStatement, dimension: Dimension): string {
  const columns = totalColumns(DIMENSION_LABELS[dimension], statement);
  return `${titleOf(statement)}\n\n${renderTable(columns, [...statement.groups[dimension], ...statement.totals])}`;
}

export function reserveText(statement: RunStatement): string {
  const { exposures, totals, groups, largestReserves } = statement;
  const netted = [...exposureReserves(exposures), ...nettedReserves(statement)];
  return [
    titleOf(statement),
    renderTable(reserveColumns('Netted by exposure', statement), netted),
    renderTable(reserveColumns('Trade by trade', statement), groupReserves([...groups.side, ...totals])),
    renderTable(reserveColumns('Largest trades', statement), tradeReserves(largestReserves)),
  ].join('\n\n');
}
