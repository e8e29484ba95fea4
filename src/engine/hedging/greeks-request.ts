import type { Outcome } from '../errors.ts';
import type { Contract, EuropeanContract } from '../products/contract.ts';
import type { GreekName, Greeks } from '../simulation/request.ts';
import type { Positions } from './positions.ts';
import type { HedgeDay, PositionGreeks } from './records.ts';

export const HEDGE_GREEKS: GreekName[] = ['delta', 'vega', 'minimumVarianceDelta'];

/** Far finer than the simulation's error, and half the size to store. */
const STORED_DIGITS = 8;

/**
 * A European with less than this share of the at-the-money vega is not held: far from its strike a model may give it
 * none at all, and the hedge would buy it without limit.
 */
const LEAST_VEGA_SHARE = 0.2;

/** Places among the contracts. */
interface EuropeanPlaces {
  own: number;
  atTheMoney: number;
}

export interface ContractsToValue {
  /** The open trades', then each different European once. */
  contracts: Contract[];
  /** By open trade. */
  europeans: (EuropeanPlaces | null)[];
}

export function contractsToValue({ open, close }: Positions): ContractsToValue {
  const contracts = open.map(({ contract }) => contract);
  const places = new Map<string, number>();
  const placeOf = (european: EuropeanContract): number => {
    const key = `${european.strike} ${european.maturity}`;
    const place = places.get(key) ?? contracts.push(european) - 1;
    places.set(key, place);
    return place;
  };
  const europeans = open.map(
    ({ europeanContract: european }) =>
      european && { own: placeOf(european), atTheMoney: placeOf({ ...european, strike: close.spot }) },
  );
  return { contracts, europeans };
}

/** `greeks` is by cell, then in the order of `contractsToValue`. */
export function hedgeDayOf(positions: Positions, greeks: Outcome<Greeks[]>[], rebalances: boolean): HedgeDay {
  const { europeans } = contractsToValue(positions);
  return {
    close: positions.close,
    closes: positions.closes,
    rebalances,
    open: positions.open.map(({ contract: _contract, europeanContract: _european, ...position }) => position),
    settled: positions.settled,
    greeks: greeks.map((outcome) => (outcome.ok ? positionGreeks(outcome.value, europeans) : outcome)),
  };
}

function positionGreeks(greeks: Greeks[], europeans: ContractsToValue['europeans']): Outcome<PositionGreeks[]> {
  const read = (place: number, name: keyof Greeks): number =>
    Number((greeks[place][name]?.value ?? Number.NaN).toPrecision(STORED_DIGITS));
  const value = europeans.map((european, place) => {
    const isHeld = european && read(european.own, 'vega') >= LEAST_VEGA_SHARE * read(european.atTheMoney, 'vega');
    return {
      value: read(place, 'price'),
      delta: read(place, 'delta'),
      vega: read(place, 'vega'),
      minimumVarianceDelta: read(place, 'minimumVarianceDelta'),
      europeanDelta: isHeld ? read(european.own, 'delta') : null,
      europeanVega: isHeld ? read(european.own, 'vega') : null,
    };
  });
  const isSound = value.every((position) => Object.values(position).every((greek) => Number.isFinite(greek ?? 0)));
  return isSound ? { ok: true, value } : { ok: false, reason: 'A Greek is not a finite number.' };
}
