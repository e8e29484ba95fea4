// Parameters that the quotes do not pin down wander every day, so a jump is news only where it shows in a price.
// One cell that jumps and widens a range is reported with that range.
import { formatCount, formatNumber, formatSome } from '../../../common/format.ts';
import { cellKey } from '../../calibration/cell.ts';
import { models } from '../../models/index.ts';
import type { Alert } from '../assessment.ts';
import { cellInWords } from '../labels.ts';
import { sumByCurrency } from '../policy/currencies.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import { jumpLimitOf, type PricedBefore, previousMarketOf } from '../repricing/last-run.ts';
import type { PreviousMarket } from '../run.ts';
import { describeMarketMove } from '../summary.ts';
import { hasModelRisk, type Position } from '../verdict/assess-trade.ts';
import type { AlertContext } from './rule.ts';

interface Jump {
  /** Of the cell. */
  key: string;
  parameter: string;
  /** In spans of the parameter's typical values. */
  size: number;
  text: string;
}

/** The jumps that show in one position, and how much money they move. */
interface Effect {
  position: Position;
  jumps: Jump[];
  amount: number;
}

export function parameterJumps(context: AlertContext): Alert[] {
  const { previous, policy } = context.inputs;
  return context.markets.flatMap((market): Alert[] => {
    const { underlying } = market.assessment;
    const before = previousMarketOf(previous, market);
    const change = context.changes?.markets.find((each) => each.underlying === underlying);
    if (!previous || !before || !change) return [];
    const jumps = jumpsOn(market, before).filter(({ size }) => size > policy.alerts.parameterJump);
    const effects = [...context.lastPrices]
      .filter(([position]) => position.market === market && hasModelRisk(policy, position))
      .flatMap(([position, then]) => effectOn(context, position, then, jumps) ?? [])
      .sort((a, b) => b.amount - a.amount);
    if (effects.length === 0) return [];
    const felt = new Set(effects.flatMap((effect) => effect.jumps));
    const byCell = Map.groupBy(
      jumps.filter((jump) => felt.has(jump)),
      ({ key }) => key,
    );
    const examples = [...byCell.values()].map(([largest]) => largest.text);
    const tradeIds = effects.map(({ position }) => position.trade.id);
    const message =
      `Parameters of ${formatCount(byCell.size, 'cell')} on ${underlying} jumped since the run of ${previous.date} ` +
      `(${formatSome(examples, 2)}), and with them the price of ${formatSome(tradeIds)}, while ` +
      `${describeMarketMove(change)}; check the quotes and the fits before relying on those prices.`;
    const stake = sumByCurrency(effects.map(({ position, amount }) => ({ amount, currency: position.trade.currency })));
    return [{ kind: 'parameter-jump', severity: 'warning', stake, message, underlying, tradeIds }];
  });
}

/** Of every parameter of the cells that the last run also had, largest first. */
function jumpsOn({ calibration }: MarketView, then: PreviousMarket): Jump[] {
  const earlier = new Map(then.fits.map((fit) => [cellKey(fit), fit.parameters]));
  return calibration.fits
    .flatMap(({ outcome, ...cell }) => {
      const key = cellKey(cell);
      const before = earlier.get(key);
      if (!outcome.ok || !before || !models.has(cell.model)) return [];
      return models.get(cell.model).parameters.map(({ name, typical: [lower, upper] }) => {
        const [from, to] = [before[name], outcome.value.parameters[name]];
        const text = `${cellInWords(cell)}: ${name} from ${formatNumber(from, 3)} to ${formatNumber(to, 3)}`;
        return { key, parameter: name, size: Math.abs(to - from) / (upper - lower), text };
      });
    })
    .sort((a, b) => b.size - a.size);
}

/** One parameter jumped in most of the fits that count, and the price by more than the spot and time explain. */
function effectOn(
  context: AlertContext,
  position: Position,
  then: PricedBefore,
  jumps: readonly Jump[],
): Effect | null {
  const explained = context.sensitivities.get(position)?.spotAndTime.value ?? 0;
  const move = position.valuation.independent.value - then.independent;
  const rest = Math.min(Math.abs(move), Math.abs(move - explained));
  if (rest <= jumpLimitOf(context.inputs.policy, position, then)) return null;
  const { counted, reference } = position.standings.judged;
  const setting = (reference === null ? counted : [counted[reference]]).filter(({ cell }) => models.has(cell.model));
  const keys = setting.map(({ cell }) => cellKey(cell));
  const own = jumps.filter(({ key }) => keys.includes(key));
  const shared = [...Map.groupBy(own, ({ parameter }) => parameter).values()].filter(
    (same) => 2 * same.length > keys.length,
  );
  return shared.length > 0
    ? { position, jumps: shared.flat(), amount: Math.abs(position.trade.quantity) * rest }
    : null;
}
