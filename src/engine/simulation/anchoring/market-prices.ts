// What the market's surface says that vanillas are worth, and how far its bids and asks let that move.
import type { LocalVolGrid } from '../../local-vol/grid.ts';
import { halfSpreadsOf } from '../../local-vol/half-spread.ts';
import { impliedVolsOn, priceOnLocalVol, type VanillaGroup } from '../../local-vol/pricing.ts';
import { blackVega } from '../../market/black.ts';
import type { Surface } from '../../market/surface.ts';

/** The market that a cell is anchored to. */
export interface AnchorTarget {
  localVol: LocalVolGrid;
  /** Asks for `spreadMoves`. `halfSpread`, in vol, serves where the quotes have no bids and asks. */
  spreads?: { quotes: Surface; halfSpread: number };
}

/** Each is by group, and then by strike. */
export interface MarketPrices {
  prices: number[][];
  /** The change in each price under each of `SPREAD_MOVES`; none unless asked for. */
  spreadMoves: number[][][];
}

/** Ways for the surface to move within its spreads: the share of the half-spread, by deviations from the forward. */
const SPREAD_MOVES: readonly ((deviations: number) => number)[] = [
  // Every quote to its ask.
  () => 1,
  // Low strikes to their asks and high strikes to their bids.
  (deviations) => -Math.tanh(deviations),
];

/** A digital moves as the call spread of this half-width, in deviations. */
const DIGITAL_WIDTH = 0.25;

export function priceOnMarket({ localVol, spreads }: AnchorTarget, groups: readonly VanillaGroup[]): MarketPrices {
  const prices = priceOnLocalVol(localVol, groups);
  if (!spreads) return { prices, spreadMoves: [] };
  const halfSpreadAt = halfSpreadsOf(spreads.quotes) ?? (() => spreads.halfSpread);
  const deviations = impliedVolsOn(
    localVol,
    groups.map(({ years }) => ({ years, logStrikes: [0] })),
  ).map(([vol], group) => (vol ?? 0) * Math.sqrt(groups[group].years));
  const smiles = groups.map((group, at) => ({ years: group.years, logStrikes: legsOf(group, deviations[at]) }));
  const vols = impliedVolsOn(localVol, smiles);
  const halfSpreadPrices = smiles.map(({ years, logStrikes }, group) =>
    logStrikes.map((logStrike, leg) => {
      const vol = vols[group][leg];
      if (vol === null) return 0;
      return (
        halfSpreadAt(years, logStrike) * blackVega({ forward: 1, discount: 1, strike: Math.exp(logStrike), years, vol })
      );
    }),
  );
  const spreadMoves = SPREAD_MOVES.map((shareAt) =>
    groups.map((group, at) => {
      const { logStrikes } = smiles[at];
      const moves = halfSpreadPrices[at].map(
        (price, leg) => price && price * shareAt(logStrikes[leg] / deviations[at]),
      );
      return fromLegs(group, logStrikes, moves);
    }),
  );
  return { prices, spreadMoves };
}

/** The log strikes of the Europeans that make up the claims: one each, or two for a digital. */
function legsOf({ kind, forward, signedStrikes }: VanillaGroup, deviation: number): number[] {
  const logStrikes = signedStrikes.map((signed) => Math.log(Math.abs(signed) / forward));
  const width = DIGITAL_WIDTH * deviation;
  return kind === 'european' ? logStrikes : logStrikes.flatMap((logStrike) => [logStrike - width, logStrike + width]);
}

function fromLegs({ kind, forward, signedStrikes }: VanillaGroup, logStrikes: number[], moves: number[]): number[] {
  if (kind === 'european') return moves.map((move) => forward * move);
  return signedStrikes.map((signed, at) => {
    const [low, high] = [2 * at, 2 * at + 1];
    const change = moves[low] - moves[high];
    return change && (Math.sign(signed) * change) / (Math.exp(logStrikes[high]) - Math.exp(logStrikes[low]));
  });
}
