// The market surface's fit, and its local vol and leverage by period and strike.
import { formatCount, formatFixed, formatPercent, formatSome, NO_FIGURE } from '../../common/format.ts';
import type { MapAxes, MapPeriod, VolMap } from '../../engine/calibration/maps/vol-map.ts';
import type { ExpiryFit, SurfaceFit } from '../../engine/local-vol/fit-report.ts';
import {
  type Column,
  countColumn,
  dateColumn,
  numberColumn,
  percentColumn,
  proseColumn,
  textColumn,
} from './column.ts';

const MISS_DECIMALS = 3;
const TABLE_STRIKES = [0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1, 1.05, 1.1, 1.2, 1.3, 1.5];

const FIT_TERMS = {
  medianMiss: {
    label: 'Median miss',
    hint: 'The surface against the mids, in vol points, over all quotes with time value, those given up included.',
  },
  inside: {
    label: 'Inside bid and ask',
    hint: 'The share of the quotes with a bid and an ask that the surface passes between.',
  },
  givenUp: {
    label: 'Quotes given up',
    hint: 'They contradict their neighbours in strike or time, so the surface does not follow them.',
  },
  expiries: {
    label: 'Expiries followed',
    hint: 'An expiry is left out where its whole smile is in calendar arbitrage. It is on a bound where its quotes ask for a local variance that is negative or without limit.',
  },
};

export interface SurfaceHeadline {
  label: string;
  hint: string;
  figure: string;
  detail: string;
  isDoubtful: boolean;
}

export function surfaceHeadlines(fit: SurfaceFit): SurfaceHeadline[] {
  const { quotes, shareInside, givenUp, withoutTimeValue, expiries } = fit;
  const leftOut = expiries.filter(({ isLeftOut }) => isLeftOut).length;
  const onBound = expiries.filter(({ isOnBound }) => isOnBound).length;
  const points = (miss: number): string => formatFixed(100 * miss, MISS_DECIMALS);
  return [
    {
      ...FIT_TERMS.medianMiss,
      figure: `${points(fit.medianMiss)} vol pts`,
      detail: `root mean square ${points(fit.rootMeanSquareMiss)}, largest ${points(fit.largestMiss)}`,
      isDoubtful: false,
    },
    {
      ...FIT_TERMS.inside,
      figure: shareInside === null ? NO_FIGURE : formatPercent(shareInside, 1),
      detail: shareInside === null ? 'no quote has a bid and an ask' : 'of the quotes that have both',
      isDoubtful: false,
    },
    {
      ...FIT_TERMS.givenUp,
      figure: `${formatFixed(givenUp, 0)} of ${formatFixed(quotes, 0)}`,
      detail:
        withoutTimeValue > 0
          ? `${formatCount(withoutTimeValue, 'more has', 'more have')} no time value`
          : 'every quote has time value',
      isDoubtful: false,
    },
    {
      ...FIT_TERMS.expiries,
      figure: `${expiries.length - leftOut} of ${expiries.length}`,
      detail: `${leftOut} left out, ${onBound} on a bound`,
      isDoubtful: leftOut + onBound > 0,
    },
  ];
}

export const EXPIRY_FIT_COLUMNS: Column<ExpiryFit>[] = [
  dateColumn('Expiry', ({ expiry }) => expiry),
  numberColumn('Years', ({ years }) => years, 2),
  countColumn('Quotes', ({ quotes }) => quotes),
  numberColumn(
    { ...FIT_TERMS.medianMiss, label: 'Median miss, pts' },
    ({ medianMiss }) => 100 * medianMiss,
    MISS_DECIMALS,
  ),
  numberColumn('Largest miss, pts', ({ largestMiss }) => 100 * largestMiss, MISS_DECIMALS),
  percentColumn(FIT_TERMS.inside, ({ shareInside }) => shareInside, 1),
  countColumn({ ...FIT_TERMS.givenUp, label: 'Given up' }, ({ givenUp }) => givenUp),
  proseColumn('Notes', notesOn),
];

function notesOn({ isLeftOut, isOnBound, givenUpStrikes }: ExpiryFit): string {
  if (isLeftOut) return 'Left out: in calendar arbitrage with another expiry.';
  const strikes = givenUpStrikes.map((strike) => String(Number(strike.toPrecision(6))));
  const notes = [
    isOnBound && 'The local vol is on a bound.',
    strikes.length > 0 && `Given up at ${formatSome(strikes)}.`,
  ];
  return notes.filter(Boolean).join(' ');
}

function timeLabel(years: number): string {
  const [count, unit] = years < 0.08 ? [365 * years, 'd'] : years < 0.99 ? [12 * years, 'm'] : [years, 'y'];
  return `${Number(count.toFixed(1))}${unit}`;
}

/** "6m to 9m". */
export function periodLabel({ from, to }: MapPeriod): string {
  return `${from === 0 ? '0' : timeLabel(from)} to ${timeLabel(to)}`;
}

export function isQuoted({ quoted }: MapPeriod, strike: number): boolean {
  // A strike at the very edge comes back from its logarithm a rounding away.
  return quoted !== null && strike >= quoted[0] - 1e-9 && strike <= quoted[1] + 1e-9;
}

export function quotedText({ quoted }: MapPeriod): string {
  return quoted ? quoted.map((strike) => formatPercent(strike, 0)).join(' to ') : 'nothing';
}

/** A row for each of the axes' periods. A local vol is a percentage, and a leverage a number. */
export function mapColumns(
  { periods, strikes }: MapAxes,
  map: VolMap,
  format: 'percent' | 'number',
): Column<MapPeriod>[] {
  const [column, decimals] = format === 'percent' ? [percentColumn, 1] : [numberColumn, 2];
  return [
    textColumn('Period', periodLabel),
    textColumn('Quoted', quotedText),
    ...TABLE_STRIKES.map((strike) =>
      column<MapPeriod>(
        formatPercent(strike, 0),
        (period) => map[periods.indexOf(period)][strikes.indexOf(strike)],
        decimals,
      ),
    ),
  ];
}
