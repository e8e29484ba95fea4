import { sum } from '../../math/statistics.ts';
import type { Alert, BookTotal, Changes, Money, TradeAlert, TradeAssessment } from '../assessment.ts';
import { sumByCurrency } from '../policy/currencies.ts';
import { type MarketView, membersOf } from '../pricing/priced-market.ts';
import type { PricedBefore, Sensitivities } from '../repricing/last-run.ts';
import type { RunInputs } from '../run.ts';
import { hasModelRisk, type Position } from '../verdict/assess-trade.ts';

export interface AlertContext {
  inputs: RunInputs;
  /** Every group, and those of them that are one underlying's own. */
  markets: readonly MarketView[];
  singles: readonly MarketView[];
  /** Every row of the book. */
  trades: readonly TradeAssessment[];
  /** Those that have a price. */
  positions: readonly Position[];
  totals: readonly BookTotal[];
  changes: Changes | null;
  /** Of the positions that the last run priced on the same terms. */
  lastPrices: ReadonlyMap<Position, PricedBefore>;
  /** Of those among them whose prices have jumped. */
  sensitivities: ReadonlyMap<Position, Sensitivities>;
}

/** For findings whose own sentences say much more than the shared one. */
export const LISTED_SINGLY = 3;

/** Something about one trade. */
export interface Finding extends TradeAlert {
  trade: TradeAssessment;
  /** Continues "12 trades (A, B and 10 more) ...". Findings with the same words become one alert. */
  shared: string;
  /** Up to this many with the same words are still listed one by one. One unless given. */
  listedSingly?: number;
}

export type AlertRule = (context: AlertContext) => (Finding | Alert)[];

/** The live positions of a market whose prices depend on which cells count. */
export function modelledOn({ inputs, positions }: AlertContext, market: MarketView): Position[] {
  return positions.filter(
    (position) => position.market === market && position.live && hasModelRisk(inputs.policy, position),
  );
}

/** It is priced in that group, or with that underlying's fits. */
export function dependsOn({ market: own }: Position, market: MarketView): boolean {
  return own === market || membersOf(own).some(({ plan }) => plan === market.plan);
}

/** The stake of a fault in a whole surface: what its trades would move by, unnetted, if it were off by `volPoints`. */
function vegaStake({ positions }: AlertContext, market: MarketView, volPoints: number): Money[] {
  const amounts = positions
    .filter((position) => dependsOn(position, market))
    .map(({ trade, valuation }) => ({
      amount: Math.abs(trade.quantity * (valuation.vega ?? 0) * volPoints),
      currency: trade.currency,
    }));
  return sum(amounts.map(({ amount }) => amount)) > 0 ? sumByCurrency(amounts) : [];
}

export function marketAlert(
  context: AlertContext,
  market: MarketView,
  alert: Pick<Alert, 'kind' | 'severity' | 'message'>,
  volPoints = 1,
): Alert {
  const stake = vegaStake(context, market, volPoints);
  return { ...alert, stake, underlying: market.assessment.underlying, tradeIds: [] };
}
