import type { IsoDate } from '../market/dates.ts';
import {
  choiceField,
  datesField,
  flagField,
  levelField,
  moneyField,
  observationField,
  scheduleField,
  withDefault,
} from './field.ts';
import { type Level, levelText } from './level.ts';
import type { Schedule } from './schedule.ts';
import { type TradeTimeline, warn } from './seasoning/timeline.ts';

export const optionType = choiceField({
  column: 'option_type',
  aliases: 'call put, put call, cp, pc, cp flag, call or put, put or call, opt type, right',
  label: 'Call or put',
  help: 'A call gains when the underlying rises, a put when it falls.',
  choices: [
    { value: 'call', label: 'Call', spellings: ['c', 'calls', 'ce'] },
    { value: 'put', label: 'Put', spellings: ['p', 'puts', 'pe'] },
  ],
});

export const strike = levelField({
  column: 'strike',
  aliases: 'strike price, strike level, exercise price, k, strk, strike px, basispreis, strike vol, vol strike',
  label: 'Strike',
  help: 'A level, or like 110% of the spot on the start date.',
});

export const strikeType = choiceField({
  column: 'strike_type',
  aliases: 'strike style, strike kind, fixed floating, fixed float, lookback type',
  label: 'Strike type',
  help: 'A floating strike is set by the path: leave the strike empty.',
  choices: [
    { value: 'fixed', label: 'Fixed', spellings: ['fix', 'fixed strike', 'average price', 'average rate'] },
    { value: 'floating', label: 'Floating', spellings: ['float', 'flt', 'floating strike', 'average strike'] },
  ],
  usual: 'fixed',
});

export const payout = withDefault(
  moneyField({
    column: 'payout',
    aliases:
      'cash payout, digital payout, payout amount, cash amount, payoff amount, binary payout, ' +
      'digital amount, cash payoff, fixed payout',
    label: 'Payout',
    help: 'What one unit pays if it ends in the money.',
  }),
  1,
);

export const monitoring = choiceField({
  column: 'monitoring',
  aliases:
    'barrier monitoring, monitoring frequency, monitoring freq, monitoring type, observation type, ' +
    'barrier observation, barrier style, barrier frequency, barrier observation frequency, ki observation',
  label: 'Monitoring',
  help: 'When the spot is looked at.',
  choices: [
    {
      value: 'daily',
      label: 'Daily',
      spellings: ['d', '1d', 'day', 'close', 'daily close', 'eod', 'end of day', 'täglich'],
    },
    { value: 'weekly', label: 'Weekly', spellings: ['w', '1w', 'week', 'wkly'] },
    { value: 'monthly', label: 'Monthly', spellings: ['m', '1m', 'month', 'mthly'] },
    {
      value: 'continuous',
      label: 'Continuous',
      spellings: ['cont', 'continuously', 'intraday', 'american', 'kontinuierlich'],
    },
    { value: 'at-expiry', label: 'At expiry', spellings: ['expiry', 'maturity', 'at maturity', 'european', 'final'] },
  ],
  usual: 'daily',
});

export const fixings = scheduleField({
  column: 'fixings',
  aliases:
    'number of fixings, no of fixings, num fixings, n fixings, fixing count, observations, ' +
    'fixing frequency, fixing freq, averaging frequency, average frequency, number of observations, ' +
    'num obs, number of obs',
  label: 'Fixings',
  help: 'A count, equally spaced, or a frequency such as monthly.',
  decisive: true,
});

export const fixingDates = datesField({
  column: 'fixing_dates',
  aliases: 'observation dates, obs dates, monitoring dates, averaging dates, reset dates, fixing schedule',
  label: 'Listed dates',
  help: 'Separated by ; or |. They replace the schedule.',
});

export const startLevel = observationField({
  column: 'start_level',
  aliases:
    'initial level, initial spot, initial fixing, initial price, start spot, start price, reference level, ' +
    'ref level, reference spot, ref spot, spot ref, spot at start, s0, initial, initial reference, strike spot, ' +
    'initial fixing level, anfangskurs, startkurs, inception spot, spot at inception',
  label: 'Start level',
  help: 'The spot on the start date.',
});

export const barrierHit = flagField({
  column: 'barrier_hit',
  aliases:
    'hit, knocked, barrier breached, breached, barrier touched, touched, triggered, barrier status, ' +
    'barrier event, is knocked, knocked out, knocked in, ko hit, ki hit, ko event, ki event, ko status, ki status',
  label: 'Barrier hit',
  help: 'Whether the barrier has been touched so far.',
  past: true,
});

export const runningMin = observationField({
  column: 'running_min',
  aliases:
    'running minimum, min so far, min to date, observed min, realised min, realized min, running low, ' +
    'low so far, low to date, lookback min, lowest fixing',
  label: 'Lowest so far',
  help: 'The lowest level observed since the start.',
});

export const runningMax = observationField({
  column: 'running_max',
  aliases:
    'running maximum, max so far, max to date, observed max, realised max, realized max, running high, ' +
    'high so far, high to date, lookback max, highest fixing',
  label: 'Highest so far',
  help: 'The highest level observed since the start.',
});

interface StrikeTerms {
  strikeType: 'fixed' | 'floating';
  strike: Level | null;
}

export function problemWithStrike(terms: StrikeTerms): string | null {
  if (terms.strikeType === 'fixed') return terms.strike ? null : 'strike is missing (or set strike_type to floating)';
  const isScaled = terms.strike?.relative && terms.strike.value !== 1;
  return isScaled ? 'a floating strike is priced only at 100%: leave strike empty, or set strike_type to fixed' : null;
}

/** Null where it floats. */
export function fixedStrikeOf(timeline: TradeTimeline, terms: StrikeTerms): Level | null {
  if (terms.strikeType === 'fixed') return terms.strike;
  if (terms.strike?.relative === false) {
    warn(timeline, 'doubtful-term', `The strike of ${levelText(terms.strike)} was not used: strike_type is floating.`);
  }
  return null;
}

export function strikeText(terms: StrikeTerms): string {
  return terms.strikeType === 'fixed' && terms.strike ? ` ${levelText(terms.strike)}` : ', floating strike';
}

export function scheduleText(schedule: Schedule | null, listed: IsoDate[] | null, noun: string): string {
  const size = listed?.length ?? schedule;
  return `${size} ${noun}${size === 1 ? '' : 's'}`;
}
