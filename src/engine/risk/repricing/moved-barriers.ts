import { type Knock, limitsOf } from '../../products/catalogue/knock/watch.ts';
import type { Contract } from '../../products/contract.ts';
import type { Runner } from '../../simulation/batch/runner.ts';
import { gapOf } from '../justifications/gap.ts';
import type { Policy } from '../policy/policy.ts';
import { spotOf } from '../pricing/levels.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import type { Position } from '../verdict/assess-trade.ts';
import { priceInOneCell } from './one-cell.ts';

/** Of the barrier's level. A desk's shift for gap risk is a few percent at most. */
const MOVES = [-0.1, -0.07, -0.04, -0.02, -0.01, 0, 0.01, 0.02, 0.04, 0.07, 0.1];

/** Only differences on the same paths are read, and they decide no verdict. */
const MOST_PATHS = 33_280;

/** Each becomes as many contracts as there are moves, so a large book's would not fit in memory at once. */
const BARRIERS_AT_ONCE = 1000;

/** By rising move, with none among them. A move above zero raises one barrier, or takes two further apart. */
export type MovedBarriers = { move: number; price: number }[];

/** By the trade's place in the book. A mark decides whether they are wanted, and never what they are. */
export type MovedBarriersByTrade = Record<number, MovedBarriers>;

/** For the live barriers of one market whose marks do not pass. */
export async function priceMovedBarriers(
  policy: Policy,
  market: MarketView,
  positions: readonly Position[],
  runner: Runner,
): Promise<[Position, MovedBarriers][]> {
  const byPosition = positions.map(variantsOf).filter((variants) => variants.length > 0);
  const simulation = { ...policy.simulation, paths: Math.min(policy.simulation.paths, MOST_PATHS) };
  const results: [Position, MovedBarriers][] = [];
  for (let first = 0; first < byPosition.length; first += BARRIERS_AT_ONCE) {
    const variants = byPosition.slice(first, first + BARRIERS_AT_ONCE).flat();
    const contracts = variants.map(({ contract }) => contract);
    const prices = await priceInOneCell({ ...policy, simulation }, market, { ...market.plan, contracts }, runner);
    if (!prices) continue;
    const priced = variants.map(({ position, move }, at) => ({ position, move, price: prices.base.values[at] }));
    for (const [position, own] of Map.groupBy(priced, (each) => each.position)) {
      results.push([position, own.map(({ move, price }) => ({ move, price }))]);
    }
  }
  return results;
}

function variantsOf(position: Position): { position: Position; move: number; contract: Contract }[] {
  const contract = position.live?.contract;
  const knock = contract && knockOf(contract);
  if (!contract || !knock || !gapOf(position)) return [];
  const spot = spotOf(contract, position.market.plan.curves);
  return MOVES.flatMap((move) => {
    const levels = movedLevels(knock, move);
    const isPriced = move === 0 || staysUntouched({ ...knock, ...levels }, spot);
    return isPriced ? [{ position, move, contract: { ...contract, ...levels } }] : [];
  });
}

function knockOf(contract: Contract): Knock | null {
  if (contract.kind === 'barrier' || contract.kind === 'touch') return contract;
  if (contract.kind !== 'autocall' || contract.barrier === null) return null;
  return { ...contract, barrier: contract.barrier, direction: 'down', knock: 'in' };
}

function movedLevels({ barrier, upperBarrier }: Knock, move: number): Pick<Knock, 'barrier' | 'upperBarrier'> {
  if (upperBarrier === undefined) return { barrier: barrier * (1 + move) };
  return { barrier: barrier * (1 - move), upperBarrier: upperBarrier * (1 + move) };
}

/** A barrier that has yet to start is a multiple of the spot at its start. One watched only at maturity is a strike. */
function staysUntouched(contract: Knock, spot: number): boolean {
  const { start, monitoring, barrier, upperBarrier = Infinity } = contract;
  if (monitoring.kind === 'times' && monitoring.times.length === 1) return barrier < upperBarrier;
  return limitsOf(contract).every(({ level, side }) => side * (level - (start > 0 ? 1 : spot)) > 0);
}
