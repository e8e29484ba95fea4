// The pieces that payoffs and their controls are built from. Strikes are multiples of today's spot.
import type { OptionType } from '../market/surface.ts';
import { growthAt, holding } from './claims.ts';
import type { Bounds, Row, Side } from './expressions.ts';
import type { Limit, Monitoring, Watch } from './paths.ts';
import type { Control, PayoffScope } from './payoff.ts';

export function sideOf(optionType: OptionType): Side {
  return optionType === 'call' ? 1 : -1;
}

export function optionTypeOf(side: Side): OptionType {
  return side === 1 ? 'call' : 'put';
}

export function monitoredTimes({ monitoring }: { monitoring: Monitoring }): readonly number[] {
  return monitoring.kind === 'times' ? monitoring.times : [];
}

/** A call or put on any row. */
export function optionOn({ rows }: PayoffScope, row: Row, optionType: OptionType, strike: number): Row {
  const side = sideOf(optionType);
  return rows.ramp(row, side, -side * strike);
}

/** The same, struck at a multiple of another row. */
export function exchangeOf(
  { rows }: PayoffScope,
  row: Row,
  optionType: OptionType,
  multiple: number,
  strike: Row,
): Row {
  const side = sideOf(optionType);
  return rows.ramp(rows.combine(side, row, -side * multiple, strike));
}

export function share({ paths, curves }: PayoffScope, years: number): Control {
  return { row: paths.spot(years), mean: { constant: growthAt(curves, years), holdings: [] } };
}

export function vanilla(scope: PayoffScope, years: number, optionType: OptionType, strike: number): Control {
  return {
    row: optionOn(scope, scope.paths.spot(years), optionType, strike),
    mean: { constant: 0, holdings: [holding(1, 'european', years, optionType, strike)] },
  };
}

export function digital({ rows, paths }: PayoffScope, years: number, optionType: OptionType, strike: number): Control {
  return {
    row: rows.choose(paths.logSpot(years), sideOf(optionType), Math.log(strike), rows.constant(1), rows.constant(0)),
    mean: { constant: 0, holdings: [holding(1, 'digital', years, optionType, strike)] },
  };
}

/** The spot, kept between two positive levels. */
export function collar({ rows, paths, curves }: PayoffScope, years: number, bounds: Bounds): Control {
  const { floor, cap } = bounds;
  const protection = floor === null ? [] : [holding(1, 'european', years, 'put', floor)];
  const upside = cap === null ? [] : [holding(-1, 'european', years, 'call', cap)];
  return {
    row: rows.clip(paths.spot(years), 0, bounds),
    mean: { constant: growthAt(curves, years), holdings: [...protection, ...upside] },
  };
}

/** In years. All contracts share these dates, and with them the spots and extremes there. */
const FIRST_SALE = 1 / 365;
const SALE_GROWTH = 1.125;
/** Of the log spot, in one year. A date by which the level is further than this, by the root of time, is not worth its cost. */
const FAST_MOVE = 1;

/**
 * A share over its forward, held until one of the limits has been reached and then sold on the next of a ladder of dates. No rule
 * of selling changes its mean. It takes out the drift that anchoring's weights give to the paths that survive a barrier,
 * which no anchor on a fixed date can see. The watch is daily or continuous, from today.
 */
export function shareSoldOnHit(
  { rows, paths }: PayoffScope,
  watch: Omit<Watch, 'side'>,
  limits: readonly Limit[],
): Control {
  const distance = Math.min(...limits.map(({ level, side }) => side * Math.log(level)));
  const days = new Set<number>();
  for (let years = FIRST_SALE; years < watch.maturity; years *= SALE_GROWTH) {
    const day = paths.tradingDayBy(years);
    if (day !== null && FAST_MOVE * Math.sqrt(years) > distance) days.add(day);
  }
  const soldBy = (later: Row, day: number): Row =>
    limits.reduce((held, { level, side }) => {
      const extreme = paths.extreme({ ...watch, side, maturity: day });
      return extreme === null ? held : rows.choose(extreme, side, Math.log(level), paths.martingale(day), held);
    }, later);
  return { row: [...days].reduceRight(soldBy, paths.martingale(watch.maturity)), mean: { constant: 1, holdings: [] } };
}

/** The transform has no forward-starting claims. These tell something of the volatility over the contract's life. */
export function forwardStartControls(
  scope: PayoffScope,
  { start, maturity }: { start: number; maturity: number },
): Control[] {
  return [share(scope, maturity), vanilla(scope, maturity, 'put', 1), vanilla(scope, start, 'put', 1)];
}
