import { fractionField, levelField, optional } from '../../field.ts';
import { figureText, type Level, levelOrZeroSchema, levelText, percentText } from '../../level.ts';
import type { TermsOf } from '../../product.ts';
import * as shared from '../../shared-terms.ts';

// A vol is held as a level, which remembers its % sign: 20%, 0.2 and 20 can then be told apart.
export const fields = {
  strike: { ...shared.strike, help: 'A vol, like 20% or 0.2.' },
  cap: fractionField({
    column: 'cap',
    aliases: 'cap multiple, cap factor, vol cap, variance cap',
    label: 'Cap',
    help: 'The most vol that counts, as a multiple of the strike, like 2.5. Empty: none.',
    decisive: true,
    usualSpan: { from: 1.1, to: 3 },
  }),
  realisedVol: optional({
    ...levelField({
      column: 'realised_vol',
      aliases: 'realized vol, realised volatility, realized volatility, accrued vol, vol so far, vol to date',
      label: 'Realised vol',
      help: 'Since the start, up to and including the valuation day.',
      past: true,
    }),
    schema: levelOrZeroSchema,
  }),
};

export type SwapTerms = TermsOf<typeof fields>;

/** No swap is struck at a vol of 200%, nor at two vol points. */
const FEWEST_POINTS = 2;
const STRIKES = { least: 0.02, most: 2 };
const LARGEST_REALISED_VOL = 5;
/** A larger figure is a vol in points, or a percentage that lost its sign. */
const LARGEST_CAP = 10;

export function isInPoints({ value, relative }: Level): boolean {
  return !relative && value >= FEWEST_POINTS;
}

export function volOf(level: Level): number {
  return isInPoints(level) ? level.value / 100 : level.value;
}

export function problemWithSwap({ strike, cap, realisedVol }: SwapTerms): string | null {
  if (volOf(strike) < STRIKES.least || volOf(strike) > STRIKES.most) {
    return `strike ${levelText(strike)} is not a likely vol: write it like 20% or 0.2, not as a variance or a level`;
  }
  if (realisedVol && volOf(realisedVol) > LARGEST_REALISED_VOL) {
    return `realised_vol ${levelText(realisedVol)} is not a likely vol: write it like 20% or 0.2`;
  }
  // Systems export 0 for no cap.
  if (cap && (cap <= 1 || cap > LARGEST_CAP)) {
    return `cap ${figureText(cap)} must be a multiple of the strike above 1 and up to ${LARGEST_CAP}, like 2.5`;
  }
  return null;
}

export function swapText({ strike, cap }: SwapTerms): string {
  return `${percentText(volOf(strike))}${cap ? `, capped at ${figureText(cap)} times` : ''}`;
}
