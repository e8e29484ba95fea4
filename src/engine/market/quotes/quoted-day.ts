import { InputError } from '../../errors.ts';
import { median } from '../../math/statistics.ts';
import type { ParityPair } from '../building/parity.ts';
import type { ZeroCurve } from '../curve.ts';
import type { IsoDate } from '../dates.ts';
import type { Dividend } from '../dividends.ts';
import type { DataFinding } from '../surface.ts';
import type { ExerciseStyle, ExpiryQuotes, RawQuote } from './raw-quote.ts';

/** All that is known of one underlying on one day. */
export interface QuotedDay {
  date: IsoDate;
  quotes: RawQuote[];
  spot?: number;
  /** The user's own: it overrides the file's rates and parity's. */
  curve?: ZeroCurve;
  /** The workspace's: it serves where nothing else gives a precise rate. */
  fallbackCurve?: ZeroCurve;
  /** The user's own: it overrides the file's yields, but not a quoted or parity forward. */
  dividendYield?: number;
  /** Its forwards are futures prices, which no carry ties to the spot. */
  isVolatilityIndex?: boolean;
  /** The quotes' exercise style is the user's answer, and not the file's. */
  isStyleGiven?: boolean;
  /** Of the options listed on this underlying, where its name tells. */
  usualExercise?: ExerciseStyle;
  /** By rising ex-date. They serve American quotes, and quotes that give no forward. */
  dividends?: Dividend[];
}

export interface PairedExpiry extends ExpiryQuotes {
  pairs: ParityPair[];
}

export type Note = (kind: string, severity: DataFinding['severity'], message: string) => void;

/** The quotes neither give this input nor imply it. */
export class MissingInputError extends InputError {
  readonly input: 'spot' | 'rate';

  constructor(input: 'spot' | 'rate') {
    super(`The quotes neither give nor imply the ${input}.`);
    this.input = input;
  }
}

type ExpiryField = 'forward' | 'adjustedSpot' | 'discount' | 'rate' | 'dividendYield';

/** What an expiry's rows state, where any does. The median, so that one mistyped row has no say. */
export function statedBy({ quotes }: ExpiryQuotes, field: ExpiryField): number | undefined {
  const values = quotes.map((quote) => quote[field]).filter((value) => value !== undefined);
  return values.length > 0 ? median(values) : undefined;
}

export function percentText(fraction: number): string {
  return `${(100 * fraction).toFixed(2)}%`;
}
