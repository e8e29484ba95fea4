// A note's schedule and what may become of it. Chances are those that price it, and no forecast of the real world.
import { dateOfDayNumber, type IsoDate } from '../../market/dates.ts';
import { clamp } from '../../math/interpolation.ts';
import type { NoteContract, NoteForecast } from '../../products/catalogue/autocall/contract.ts';
import type { ScheduleLine } from '../../products/resolution.ts';
import type { Valuation } from '../assessment.ts';

/** The independent figure, and its range on the policy's basis. */
export interface RangedFigure {
  value: number;
  standardError: number;
  low: number;
  high: number;
}

export interface OutlookLine extends Omit<ScheduleLine, 'day' | 'payday'> {
  /** From 1. */
  number: number;
  date: IsoDate;
  paymentDate: IsoDate;
  /** That it is called here, and not before. Null where it cannot be called, and in the past. */
  callChance: number | null;
  /** That it is called here or before. */
  calledByChance: number | null;
}

export interface NoteOutlook {
  kind: 'note';
  schedule: OutlookLine[];
  /** In years from the valuation date to the repayment. These three are null once the note has ended. */
  expectedLife: RangedFigure | null;
  /** Of a call before the last observation. */
  earlyCallChance: RangedFigure | null;
  /** That it repays less than its notional, whatever its coupons. */
  lossChance: RangedFigure | null;
}

export interface ValuedForecast {
  forecast: NoteForecast;
  /** Null where it could not be priced. */
  valuation: Valuation | null;
}

/** Its life, its loss, and then its calls in order. */
export function forecastsOf({ observations }: NoteContract): NoteForecast[] {
  const calls = observations.flatMap(({ callLevel }, observation): NoteForecast[] =>
    callLevel === null ? [] : [{ kind: 'called-by', observation }],
  );
  return [{ kind: 'life' }, { kind: 'loss' }, ...calls];
}

/** `valued` is empty for a note that has ended. */
export function noteOutlookOf(lines: readonly ScheduleLine[], valued: readonly ValuedForecast[]): NoteOutlook {
  const figureOf = (kind: NoteForecast['kind']): RangedFigure | null => {
    const valuation = valued.find(({ forecast }) => forecast.kind === kind)?.valuation;
    return valuation ? ranged(valuation, kind === 'life' ? Infinity : 1) : null;
  };
  const reached = lines.filter(({ past }) => past).length;
  const calls = new Map(
    valued.flatMap(({ forecast, valuation }) =>
      forecast.kind === 'called-by' && valuation ? [[reached + forecast.observation, ranged(valuation, 1)]] : [],
    ),
  );
  let before = 0;
  const schedule = lines.map(({ day, payday, ...line }, at): OutlookLine => {
    const dated = { number: at + 1, date: dateOfDayNumber(day), paymentDate: dateOfDayNumber(payday), ...line };
    const figure = calls.get(at);
    if (!figure) return { ...dated, callChance: null, calledByChance: null };
    // A few of anchoring's weights are negative, and could make a chance that is all but zero so too.
    const callChance = Math.max(figure.value - before, 0);
    before += callChance;
    return { ...dated, callChance, calledByChance: before };
  });
  return {
    kind: 'note',
    schedule,
    expectedLife: figureOf('life'),
    earlyCallChance: calls.get(lines.length - 2) ?? null,
    lossChance: figureOf('loss'),
  };
}

function ranged({ independent, low, high }: Valuation, most: number): RangedFigure {
  const [value, from, to] = [independent.value, low, high].map((figure) => clamp(figure, 0, most));
  return { value, standardError: independent.standardError, low: from, high: to };
}
