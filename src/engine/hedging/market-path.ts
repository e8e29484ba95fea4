import { blackPrice, intrinsicValue } from '../market/black.ts';
import { type IsoDate, yearsBetween } from '../market/dates.ts';
import type { LevelHistory, Surface } from '../market/surface.ts';
import { surfaceVolAt } from '../market/surface-vols.ts';
import { discountAt, forwardAt, termStructureOf } from '../market/term-structure.ts';
import type { Close } from './records.ts';

/**
 * Each day's rate and carry are read at this tenor. The nearest forward would not do: a spot that is a little stale
 * against an expiry two days away reads as an enormous dividend.
 */
const FINANCING_YEARS = 1 / 12;

export interface MarketStep {
  close: Close;
  surface: Surface;
}

export interface HedgeOption {
  strike: number;
  maturityDate: IsoDate;
}

/**
 * Every close after the first surface's day, up to the last surface's. A close with no surface of its own takes the
 * last one, moved to its spot.
 */
export function marketPath(surfaces: readonly Surface[], history: LevelHistory): MarketStep[] {
  const byDate = new Map(surfaces.map((surface) => [surface.date, surface]));
  const [first, last] = [surfaces[0], surfaces[surfaces.length - 1]];
  const levels = new Map(history.map(({ date, level }) => [date, level]));
  const dates = [...new Set([...levels.keys(), ...byDate.keys()])].filter(
    (date) => date > first.date && date <= last.date,
  );
  const steps: MarketStep[] = [];
  let before = startOfPath(first);
  for (const date of dates.sort()) {
    const surface = byDate.get(date) ?? movedTo(before.surface, date, levels.get(date) ?? Number.NaN);
    before = { surface, close: accrued(before, surface) };
    steps.push(before);
  }
  return steps;
}

export function startOfPath(surface: Surface): MarketStep {
  return { surface, close: { date: surface.date, spot: surface.spot, cashGrowth: 1, shareGrowth: 1 } };
}

function accrued(before: MarketStep, { date, spot }: Surface): Close {
  const curves = termStructureOf(before.surface);
  const years = yearsBetween(before.close.date, date);
  const tenor = Math.max(years, FINANCING_YEARS);
  const discount = discountAt(curves, tenor);
  const dividendDiscount = (discount * forwardAt(curves, tenor)) / curves.spot;
  return {
    date,
    spot,
    cashGrowth: before.close.cashGrowth * discount ** (-years / tenor),
    shareGrowth: before.close.shareGrowth * dividendDiscount ** (-years / tenor),
  };
}

function movedTo(surface: Surface, date: IsoDate, spot: number): Surface {
  const scale = spot / surface.spot;
  const slices = surface.slices.map((slice) => ({
    ...slice,
    forward: slice.forward * scale,
    quotes: slice.quotes.map((quote) => ({ ...quote, strike: quote.strike * scale })),
  }));
  return { date, spot, slices };
}

/** A call, from the day's surface. */
export function marketValueOf({ strike, maturityDate }: HedgeOption, surface: Surface): number {
  const years = yearsBetween(surface.date, maturityDate);
  if (years <= 0) return intrinsicValue('call', surface.spot, strike);
  const curves = termStructureOf(surface);
  const market = { forward: forwardAt(curves, years), discount: discountAt(curves, years) };
  return blackPrice({ optionType: 'call', strike, years, vol: surfaceVolAt(surface, years, strike), ...market });
}
