import type { OptionType } from '../market/surface.ts';
import type { Basket } from '../payoff/basket.ts';
import { exchangeOf, optionOn } from '../payoff/controls.ts';
import type { Row } from '../payoff/expressions.ts';
import type { PayoffRule, PayoffScope } from '../payoff/payoff.ts';

/**
 * A contract is a trade resolved against one day's market, as plain data: times in years from that day, and the past
 * folded in. One unit of it is what the simulation prices. Everything is paid at `maturity` unless a field says
 * otherwise. Fields named `strike` and `barrier` are taken to be levels of the spot.
 */
export interface BaseContract {
  kind: string;
  /** Above zero. */
  maturity: number;
  /**
   * Above zero for a forward-starting trade: strike and barrier are then multiples of the spot at this time, and
   * observation begins there, that spot included. Otherwise 0, and levels are absolute.
   */
  start: number;
  /** On a basket, the spot of all the other fields is the basket's performance. */
  basket?: Basket;
  /** Set where it pays in a currency that is not that of all its underlyings. */
  isQuanto?: true;
}

export interface OptionContract extends BaseContract {
  optionType: OptionType;
  /** Null: floating. */
  strike: number | null;
}

/** What any product may become once its past is fixed, and so the one kind that is not in a product's own file. */
export interface EuropeanContract extends OptionContract {
  kind: 'european';
  strike: number;
}

type VanillaTerms = Pick<EuropeanContract, 'optionType' | 'strike'>;

export interface ContractRule<Kind extends BaseContract> extends PayoffRule<Kind> {
  kind: Kind['kind'];
  /** Absolute. It is at the money where the payoff has no strike. */
  normalisingVanilla(contract: Kind, spot: number): VanillaTerms;
  /** Given where the holder may have to pay, so that a range must not stop at zero. */
  canCostHolder?(contract: Kind): boolean;
}

/** The normalising vanilla of a call or a put. */
export function sameStrike({ optionType, strike, start }: OptionContract, spot: number): VanillaTerms {
  return { optionType, strike: strike === null ? spot : strike * (start > 0 ? spot : 1) };
}

/** A call or put on an average or an extreme. With a floating strike, that level is the strike. */
export function optionOnLevel(contract: OptionContract, level: Row, scope: PayoffScope): Row {
  const { optionType, strike, start, maturity } = contract;
  if (strike === null) return exchangeOf(scope, scope.paths.spot(maturity), optionType, 1, level);
  if (start > 0) return exchangeOf(scope, level, optionType, strike, scope.paths.spot(start));
  return optionOn(scope, level, optionType, strike / scope.spot);
}
