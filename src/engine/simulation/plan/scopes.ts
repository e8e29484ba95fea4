// What a contract's payoff reads: the paths of its underlying or basket, in the currency that it pays in.
import { remembered } from '../../../common/remembered.ts';
import { cashAfter, type TermStructure } from '../../market/term-structure.ts';
import { basketLevel } from '../../payoff/basket.ts';
import { BasketPaths } from '../../payoff/basket-paths.ts';
import { Expressions } from '../../payoff/expressions.ts';
import type { Grid } from '../../payoff/grid.ts';
import { rowsATrack, trackLevels } from '../../payoff/levels.ts';
import { Paths } from '../../payoff/paths.ts';
import type { PayoffScope } from '../../payoff/payoff.ts';
import type { Contract } from '../../products/contract.ts';
import { type Market, underlyingsOf } from '../request.ts';

export interface Scopes {
  own: PayoffScope;
  /**
   * Each underlying as if the contract were on it alone and paid in its currency, since only there are means known.
   * A single scope that is `own` where that is so anyway.
   */
  members: PayoffScope[];
}

/** The underlyings' own tracks come first, and then one with the quanto drift for each that has an exchange rate. */
export function quantoTracksOf(market: Market): number[] {
  const underlyings = underlyingsOf(market);
  let next = underlyings.length;
  return underlyings.map(({ fxVols }, own) => (fxVols ? next++ : own));
}

export class ScopeMaker {
  readonly rows: Expressions;
  private readonly grid: Grid;
  private readonly market: Market;
  private readonly quantoTracks: number[];
  private readonly known = new Map<string, Paths>();

  constructor(grid: Grid, market: Market) {
    this.grid = grid;
    this.market = market;
    this.quantoTracks = quantoTracksOf(market);
    this.rows = new Expressions((1 + Math.max(...this.quantoTracks)) * rowsATrack(grid.dates.length));
  }

  /** `bumped` stands in for the spot, or for the basket's level: all its members then move in proportion. */
  scopesOf({ basket, isQuanto, start }: Contract, bumped?: number): Scopes {
    const { market, rows } = this;
    const present = basket ? basketLevel(basket) : market.curves.spot;
    const move = (bumped ?? present) / present;
    // A basket that starts later starts at 1, wherever its members go until then.
    const isRebased = basket !== undefined && start > 0;
    const spot = isRebased ? present : (bumped ?? present);
    const members = underlyingsOf(market).map((underlying, track): PayoffScope => {
      const curves = withSpotMoved(underlying.curves, move);
      const own = basket && basket.kind !== 'average' ? basket.performances[track] * (spot / present) : spot;
      return { rows, paths: this.trackPaths(track, curves), curves, spot: own, isAnchored: !!market.anchoring };
    });
    if (members.length === 1 && !isQuanto && !isRebased) return { own: members[0], members };
    const paying = members.map(({ curves }, at) => this.trackPaths(this.quantoTracks[at], curves));
    const paths =
      basket && (paying.length > 1 || isRebased)
        ? remembered(this.known, JSON.stringify([basket, start, move]), () => new BasketPaths(basket, paying, start))
        : paying[0];
    return { own: { ...members[0], paths, spot, curves: market.joint?.discounts ?? market.curves }, members };
  }

  private trackPaths(track: number, curves: TermStructure): Paths {
    const { grid, rows } = this;
    const create = (): Paths => new Paths(grid, rows, trackLevels(grid, rows, track, curves));
    return remembered(this.known, `${track} ${curves.spot}`, create);
  }
}

/** Cash dividends stay as they are when the spot moves. Without them the same paths serve any spot. */
function withSpotMoved(curves: TermStructure, move: number): TermStructure {
  return move === 1 || cashAfter(curves, 0) === 0 ? curves : { ...curves, spot: curves.spot * move };
}
