import type { Basket } from './basket.ts';
import type { Row } from './expressions.ts';
import { basketLevels, basketRow } from './levels.ts';
import { Paths, type Watch } from './paths.ts';

/** A basket's performance, read like a spot. */
export class BasketPaths extends Paths {
  private readonly basket: Basket;
  private readonly members: readonly Paths[];
  private readonly join: (rows: Row[]) => Row;

  /** `start` is above zero where the performances are measured from a date to come. */
  constructor(basket: Basket, members: readonly Paths[], start: number) {
    const [{ grid, rows }] = members;
    const starts = start > 0 ? members.map((member) => member.logSpot(start)) : null;
    const join = (own: Row[]): Row => basketRow(rows, basket, own, starts);
    const levels = members.map((member) => member.levels);
    super(grid, rows, basketLevels(levels, join));
    this.basket = basket;
    this.members = members;
    this.join = join;
  }

  /** The lowest of the worst is the worst of the lowest, and those all trades share, whatever their start levels. */
  override extreme(watch: Watch): Row | null {
    if (this.basket.kind !== (watch.side === 1 ? 'best-of' : 'worst-of')) return super.extreme(watch);
    const extremes = this.members.flatMap((member) => member.extreme(watch) ?? []);
    return extremes.length === 0 ? null : this.join(extremes);
  }
}
