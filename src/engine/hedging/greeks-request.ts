import type { Outcome } from '../errors.ts';
import type { Contract } from '../products/contract.ts';
import type { GreekName, Greeks } from '../simulation/request.ts';
import type { Positions } from './positions.ts';
import type { HedgeDay, PositionGreeks } from './records.ts';

export const HEDGE_GREEKS: GreekName[] = ['delta', 'vega', 'minimumVarianceDelta'];

/** Far finer than the simulation's error, and half the size to store. */
const STORED_DIGITS = 8;

export interface ContractsToValue {
  /** The open trades', then each different European once. */
  contracts: Contract[];
  /** By open trade, the place of its European. */
  europeans: (number | null)[];
}

export function contractsToValue({ open }: Positions): ContractsToValue {
  const contracts = open.map(({ contract }) => contract);
  const places = new Map<string, number>();
  const europeans = open.map(({ europeanContract: european }) => {
    if (!european) return null;
    const key = `${european.strike} ${european.maturity}`;
    if (!places.has(key)) places.set(key, contracts.push(european) - 1);
    return places.get(key) ?? null;
  });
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

function positionGreeks(greeks: Greeks[], europeans: (number | null)[]): Outcome<PositionGreeks[]> {
  const read = (place: number, name: keyof Greeks): number =>
    Number((greeks[place][name]?.value ?? Number.NaN).toPrecision(STORED_DIGITS));
  const value = europeans.map((european, place) => ({
    value: read(place, 'price'),
    delta: read(place, 'delta'),
    vega: read(place, 'vega'),
    minimumVarianceDelta: read(place, 'minimumVarianceDelta'),
    europeanDelta: european === null ? null : read(european, 'delta'),
    europeanVega: european === null ? null : read(european, 'vega'),
  }));
  const isSound = value.every((position) => Object.values(position).every((greek) => Number.isFinite(greek ?? 0)));
  return isSound ? { ok: true, value } : { ok: false, reason: 'A Greek is not a finite number.' };
}
