import { formatCount, formatSome } from '../../../common/format.ts';
import type { Alert, Money, Severity, TradeAlert } from '../assessment.ts';
import { rankingSize, sumByCurrency } from '../policy/currencies.ts';
import type { Policy } from '../policy/policy.ts';
import { beyondQuotes } from './beyond-quotes.ts';
import { failedCells, fewModels, noReferenceCell } from './cells.ts';
import { doubtfulCorrelations } from './correlations.ts';
import { externalPrices } from './external.ts';
import { bookDoubts, handEdits } from './hand-edits.ts';
import { dataFindings, staleCurrencies, staleData, unusualCarry } from './market-data.ts';
import { leaningMarks, marksOutOfRange } from './marks.ts';
import { noisyVerdicts, simulationBias, surfaceMisses } from './noise.ts';
import { parameterJumps } from './parameter-jumps.ts';
import { poorFit } from './poor-fit.ts';
import { priceJumps } from './price-jumps.ts';
import type { AlertContext, AlertRule, Finding } from './rule.ts';
import { bookWarnings, mixedCurrencies, policyOverrides, unmatchedReserves } from './set-up.ts';
import { wideRanges } from './spread.ts';
import { staleMarks } from './stale-marks.ts';
import { barriersNearSpot, tradeWarnings, unpricedTrades } from './trades.ts';

const rules: readonly AlertRule[] = [
  marksOutOfRange,
  staleMarks,
  leaningMarks,
  unpricedTrades,
  externalPrices,
  tradeWarnings,
  barriersNearSpot,
  beyondQuotes,
  doubtfulCorrelations,
  wideRanges,
  noisyVerdicts,
  simulationBias,
  surfaceMisses,
  poorFit,
  fewModels,
  failedCells,
  noReferenceCell,
  priceJumps,
  parameterJumps,
  staleData,
  staleCurrencies,
  unusualCarry,
  dataFindings,
  mixedCurrencies,
  unmatchedReserves,
  handEdits,
  bookDoubts,
  bookWarnings,
  policyOverrides,
];

export function raiseAlerts(context: AlertContext): { alerts: Alert[]; byTrade: Map<string, TradeAlert[]> } {
  const { currencies } = context.inputs.policy;
  const raised = rules.flatMap((rule) => rule(context));
  const findings = raised.filter((each) => 'trade' in each);
  const causes = Map.groupBy(findings, ({ kind, severity, shared }) => `${kind} ${severity} ${shared}`);
  const alerts = [
    ...[...causes.values()].flatMap((shared) => alertsFor(shared, currencies)),
    ...raised.filter((each) => 'tradeIds' in each),
  ];
  const byTrade = new Map<string, TradeAlert[]>();
  for (const [id, own] of Map.groupBy(findings, ({ trade }) => trade.id)) {
    byTrade.set(
      id,
      own.map(({ kind, severity, stake, message }) => ({ kind, severity, stake, message })),
    );
  }
  return { alerts: alerts.sort(byUrgency(currencies)), byTrade };
}

function stakeOf({ stake, trade }: Finding): Money[] {
  return stake === null ? [] : [{ amount: stake, currency: trade.currency }];
}

function alertsFor(findings: readonly Finding[], currencies: Policy['currencies']): Alert[] {
  const [{ kind, severity, shared, listedSingly = 1 }] = findings;
  const alertOn = (some: readonly Finding[], message: (ids: string[]) => string): Alert => {
    const underlyings = new Set(some.map(({ trade }) => trade.underlying));
    const underlying = underlyings.size === 1 ? some[0].trade.underlying || null : null;
    const tradeIds = [...new Set(some.map(({ trade }) => trade.id))];
    const stake = sumByCurrency(some.flatMap(stakeOf));
    return { kind, severity, stake, message: message(tradeIds), underlying, tradeIds };
  };
  if (findings.length <= listedSingly || findings.every(({ trade }) => trade === findings[0].trade)) {
    return findings.map((finding) => alertOn([finding], ([id]) => `${id}: ${finding.message}`));
  }
  const largestFirst = findings
    .map((finding) => ({ finding, size: rankingSize(currencies, stakeOf(finding)) }))
    .sort((a, b) => b.size - a.size)
    .map(({ finding }) => finding);
  return [alertOn(largestFirst, (ids) => `${formatCount(ids.length, 'trade')} (${formatSome(ids)}) ${shared}`)];
}

const SEVERITIES: readonly Severity[] = ['critical', 'warning', 'info'];

/** By money within each severity: a warning summed over a whole book would otherwise bury every breach. */
function byUrgency(currencies: Policy['currencies']): (a: Alert, b: Alert) => number {
  // A stake that is not known is not small.
  const sizeOf = ({ severity, stake }: Alert): number =>
    severity === 'critical' && stake.length === 0 ? Number.MAX_VALUE : rankingSize(currencies, stake);
  return (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || sizeOf(b) - sizeOf(a);
}
