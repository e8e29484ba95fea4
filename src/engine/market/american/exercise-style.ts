// Whether a day's prices are of American options.
import { median } from '../../math/statistics.ts';
import { type ParityRate, parityRateOf, showsEarlyExercise } from '../building/discounts.ts';
import { listingOf } from '../exchanges/listings.ts';
import type { Note, PairedExpiry, QuotedDay } from '../quotes/quoted-day.ts';
import { type ExerciseStyle, hasPrice } from '../quotes/raw-quote.ts';

export interface ExerciseEvidence {
  /** Completes "The options are American, ...". */
  reason: string;
  /** Nothing but the prices says so. */
  isInferred: boolean;
}

/** Over less, the two halves of the parity line are too alike to tell anything. */
const SHORTEST_YEARS = 0.2;
const FEWEST_PAIRS_A_HALF = 3;
/** The rates of the two halves are at least this far apart where options are exercised early. */
const BEND = 0.01;
/** On the side that is exercised, the line is as steep as with no interest, or steeper. */
const NO_INTEREST = 0.0025;
/** Put less call over their sum, at about two thirds of a deviation. */
const DEEP_PUT = 0.7;

/** Of the options listed on a well-known underlying. Those on the S&P 100 and on Japanese shares are the exceptions. */
export function usualExerciseOf(name: string): ExerciseStyle | undefined {
  const listing = listingOf(name);
  if (listing?.kind === 'index') return /\bOEX\b/i.test(name) ? 'american' : 'european';
  if (listing?.kind === 'share') return listing.exchange === 'tokyo' ? 'european' : 'american';
  return undefined;
}

/** From the user, else the file, else the name, else the prices. Null for European options, and for vols, which need no change. */
export function americanEvidence(
  day: QuotedDay,
  expiries: readonly PairedExpiry[],
  note: Note,
): ExerciseEvidence | null {
  const priced = expiries.flatMap(({ quotes }) => quotes.filter(hasPrice));
  const stated = new Set(priced.map((quote) => quote.exerciseStyle));
  const usual = day.isVolatilityIndex ? 'european' : day.usualExercise;
  const isSteep = showsEarlyExercise(expiries.flatMap(parityRateOf));
  if (stated.has('american')) {
    return { reason: day.isStyleGiven ? 'as was given' : 'as the file says', isInferred: false };
  }
  if (priced.length === 0 && day.quotes.some(({ exerciseStyle }) => exerciseStyle === 'american')) {
    const message =
      'The options are American, and their vols are taken as they are: a vendor’s are free of the premium.';
    note('american-vols', 'info', message);
  }
  if (priced.length === 0 || stated.has('european') || usual === 'european') {
    if (isSteep) note('american-options', 'warning', READ_AS_EUROPEAN);
    return null;
  }
  const shown = isSteep ? 'american' : styleOfParity(expiries);
  if (usual === undefined) {
    const reason = 'to judge by the way in which their prices break put-call parity';
    return shown === 'american' ? { reason, isInferred: true } : null;
  }
  if (shown !== 'european') return { reason: 'as those listed on this underlying are', isInferred: false };
  note('european-options', 'info', 'The prices keep put-call parity deep in the money, so they are read as European.');
  return null;
}

const READ_AS_EUROPEAN =
  'Calls and puts break put-call parity in the way that American-style options do, but they are read as European. ' +
  'If they are American, import them again with that exercise style.';

/** Early exercise bends the parity line. Undefined where the quotes cannot tell, as at low rates, where it matters least. */
function styleOfParity(expiries: readonly PairedExpiry[]): ExerciseStyle | undefined {
  const halves = expiries.filter(({ years }) => years >= SHORTEST_YEARS).flatMap(halvesOf);
  const holdsMostly = (test: (each: Halves) => boolean): boolean => halves.filter(test).length > halves.length / 2;
  const isBent = ({ low, high, error }: Halves): boolean => low < NO_INTEREST && high - low > Math.max(BEND, 4 * error);
  if (holdsMostly(isBent)) return 'american';
  const isStraight = ({ low, high, error, isDeep }: Halves): boolean =>
    isDeep && low > BEND && high - low + 2 * error < low / 4;
  return holdsMostly(isStraight) ? 'european' : undefined;
}

/** The parity rates of the strikes on either side of the money, and the standard error of their difference. */
interface Halves {
  low: number;
  high: number;
  error: number;
  /** The strikes reach so far that an American put would be near exercise. */
  isDeep: boolean;
}

function halvesOf(expiry: PairedExpiry): Halves[] {
  const money = median(expiry.pairs.slice(0, FEWEST_PAIRS_A_HALF).map(({ strike, difference }) => strike + difference));
  const rates = [-1, 1].flatMap((side): ParityRate[] => {
    const pairs = expiry.pairs.filter(({ strike }) => side * (strike - money) >= 0);
    return pairs.length < FEWEST_PAIRS_A_HALF ? [] : parityRateOf({ ...expiry, pairs });
  });
  if (rates.length < 2) return [];
  const [low, high] = rates.toSorted((a, b) => a.rate - b.rate);
  const isDeep = expiry.pairs.some(({ difference, straddle }) => -difference > DEEP_PUT * straddle);
  return [{ low: low.rate, high: high.rate, error: Math.hypot(low.standardError, high.standardError), isDeep }];
}
