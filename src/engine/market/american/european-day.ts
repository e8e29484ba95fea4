// A day of American quotes as the European ones that they imply.
import { formatCount } from '../../../common/format.ts';
import type { Carry } from '../building/forwards.ts';
import { type Dividend, dividendsUpTo, logPaidBy } from '../dividends.ts';
import { type Note, type PairedExpiry, percentText, type QuotedDay } from '../quotes/quoted-day.ts';
import { type Drop, hasPrice, midPriceOf, type RawQuote, withAbsoluteStrike } from '../quotes/raw-quote.ts';
import { americanCarry } from './carry.ts';
import type { ExerciseEvidence } from './exercise-style.ts';

/** Less than this yield a year is what a funding spread or a loose rate can leave. */
const NOTABLE_YIELD = 0.005;
/** The forwards may be this far from the known dividends, a year, before it is said. */
const UNEXPLAINED_YIELD = 0.02;
/** Of the spot. A smaller gap may be that of a spot taken at another minute. */
const NOTABLE_PAYOUT = 0.002;

/** The expiries keep only their quotes out of the money, at European prices. */
export function asEuropean(
  quoted: QuotedDay,
  american: readonly PairedExpiry[],
  evidence: ExerciseEvidence,
  { drop, note }: { drop: Drop; note: Note },
): Carry & { expiries: PairedExpiry[] } {
  const last = american[american.length - 1];
  const dividends = dividendsUpTo(quoted.dividends ?? [], quoted.date, last.expiry);
  const day = { ...quoted, dividends };
  const { converters, ...carry } = americanCarry(day, american, note);
  let largest = 0;
  const expiries = american.map((expiry, at) => {
    const converter = converters[at];
    const convert = (quote: RawQuote): RawQuote[] => {
      if (quote.exerciseStyle === 'european') return [quote];
      const absolute = withAbsoluteStrike(quote, carry.spot, carry.forwards[at]);
      const isOutside = !quote.optionType || converter.isOutOfTheMoney(absolute);
      const european = isOutside ? converter.quote(absolute) : null;
      if (european && hasPrice(quote)) largest = Math.max(largest, 1 - midPriceOf(european) / midPriceOf(quote));
      if (!european) drop(quote, 'in-the-money', isOutside ? NEAR_EXERCISE : IN_THE_MONEY);
      return european ? [european] : [];
    };
    return { ...expiry, quotes: expiry.quotes.flatMap(convert) };
  });
  note('american-options', evidence.isInferred ? 'warning' : 'info', describe(evidence, dividends, largest));
  checkDividends(day, last, carry, note);
  return { ...carry, expiries };
}

const IN_THE_MONEY = 'in the money: of American options, only those out of the money give a vol';
const NEAR_EXERCISE = 'so near exercise that its price says little of the vol';

function describe({ reason, isInferred }: ExerciseEvidence, dividends: readonly Dividend[], largest: number): string {
  const carried = dividends.length > 0 ? `, with ${formatCount(dividends.length, 'dividend')} on their ex-dates` : '';
  const advice = isInferred ? ' Give the exercise style to confirm this, or to overrule it.' : '';
  return (
    `The options are American, ${reason}. The early-exercise premium, at most ${percentText(largest)} of a price, is ` +
    `taken out of the quotes out of the money${carried}, so the vols and forwards are European.${advice}`
  );
}

/** The premium of a call depends on when the forward falls, which only a list of dividends says. */
function checkDividends(
  { date, dividends = [] }: QuotedDay,
  { expiry, years }: PairedExpiry,
  { spot, forwards, discounts }: Carry,
  note: Note,
): void {
  const at = forwards.length - 1;
  const paid = Math.log(spot / (forwards[at] * discounts[at]));
  const known = logPaidBy(dividends, { date, spot }, { expiry, years, discount: discounts[at] });
  const hasDividends = dividends.length > 0;
  const gap = hasDividends ? Math.abs(paid - known) : paid;
  if (gap < NOTABLE_PAYOUT || gap / years < (hasDividends ? UNEXPLAINED_YIELD : NOTABLE_YIELD)) return;
  const implied = `The forwards imply a yield of ${percentText(paid / years)} a year`;
  const message = hasDividends
    ? `${implied}, and the dividends make ${percentText(known / years)}. Check the dividends and the rates; ` +
      'the rest is taken as a cost of borrowing the share.'
    : `${implied}, but no dividends are known, so it is spread evenly between the expiries. Import the dividends: ` +
      'without their dates, the forwards and vols of expiries just after an ex-date are off.';
  note('american-dividends', 'warning', message);
}
