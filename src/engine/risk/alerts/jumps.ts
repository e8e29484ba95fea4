import { formatCount, formatNumber, formatPercent, formatSome } from '../../../common/format.ts';
import { type Cell, cellKey } from '../../calibration/cell.ts';
import { models } from '../../models/index.ts';
import type { ModelParameters } from '../../models/model.ts';
import type { Alert } from '../assessment.ts';
import { comparableTerms } from '../changes.ts';
import { cellLabel } from '../labels.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import type { PreviousMarket } from '../run.ts';
import { describeMarketMove } from '../summary.ts';
import { sameName } from '../verdict/trade-facts.ts';
import { type AlertContext, type Finding, marketAlert } from './rule.ts';

export function priceJumps({ inputs: { previous, policy }, positions, changes }: AlertContext): Finding[] {
  if (!previous || !changes) return [];
  const earlier = new Map(previous.trades.map((trade) => [trade.id, trade]));
  const limit = policy.alerts.priceJump;
  return positions.flatMap(({ assessment: trade, trade: { quantity }, valuation, live }): Finding[] => {
    const then = earlier.get(trade.id);
    const change = changes.markets.find(({ underlying }) => underlying === trade.underlying);
    if (!live || !change || !then || then.independent === null || then.terms !== comparableTerms(trade)) return [];
    const { value, standardError } = valuation.independent;
    const move = Math.abs(value - then.independent);
    const noise = policy.standardErrors * Math.hypot(standardError, then.standardError ?? 0);
    if (move <= Math.max(limit * Math.abs(then.independent), valuation.tolerance) + noise) return [];
    const since = `since the run of ${previous.date}, while ${describeMarketMove(change)}; check that the market explains it.`;
    const message = `Its independent price went from ${formatNumber(then.independent)} to ${formatNumber(value)} ${since}`;
    const shared = `on ${trade.underlying} moved by more than ${formatPercent(limit, 0)} ${since}`;
    return [{ kind: 'price-jump', severity: 'warning', trade, stake: Math.abs(quantity) * move, message, shared }];
  });
}

interface Jump {
  /** In spans of the parameter's typical values. */
  size: number;
  text: string;
}

export function parameterJumps(context: AlertContext): Alert[] {
  const { previous, policy } = context.inputs;
  return context.markets.flatMap((market) => {
    const { underlying } = market.assessment;
    const then = previous?.markets.find((earlier) => sameName(earlier.underlying, underlying));
    const change = context.changes?.markets.find((each) => each.underlying === underlying);
    if (!previous || !then || !change) return [];
    const jumps = largestJumps(market, then).filter(({ size }) => size > policy.alerts.parameterJump);
    if (jumps.length === 0) return [];
    const examples = formatSome(
      jumps.map(({ text }) => text),
      2,
    );
    const message =
      `Parameters of ${formatCount(jumps.length, 'cell')} on ${underlying} jumped since the run of ${previous.date} ` +
      `(${examples}) while ${describeMarketMove(change)}; check the fits before relying on their prices.`;
    return [marketAlert(context, market, { kind: 'parameter-jump', severity: 'warning', message })];
  });
}

/** One for each admitted cell that the last run also had, largest first. */
function largestJumps({ calibration, assessment }: MarketView, then: PreviousMarket): Jump[] {
  const earlier = new Map(then.fits.map((fit) => [cellKey(fit), fit.parameters]));
  return calibration.fits
    .flatMap(({ outcome, ...cell }, index) => {
      const before = earlier.get(cellKey(cell));
      if (!outcome.ok || !before || !models.has(cell.model) || !assessment.admission.cells[index].admitted) return [];
      return [largestJump(cell, before, outcome.value.parameters)];
    })
    .sort((a, b) => b.size - a.size);
}

function largestJump(cell: Cell, before: ModelParameters, after: ModelParameters): Jump {
  const jumps = models.get(cell.model).parameters.map(({ name, typical: [lower, upper] }) => ({
    size: Math.abs(after[name] - before[name]) / (upper - lower),
    text: `${cellLabel(cell)}: ${name} from ${formatNumber(before[name], 3)} to ${formatNumber(after[name], 3)}`,
  }));
  return jumps.reduce((one, other) => (other.size > one.size ? other : one));
}
