import { formatFixed, formatNumber } from '../../../common/format.ts';
import { unitOf } from '../../products/trade.ts';
import type { Justification } from '../assessment.ts';
import type { Position } from '../verdict/assess-trade.ts';

const POWERS_OF_TEN = [10, 100, 1000];
/** The tolerance has a floor, within which any mark would fall if it were divided by enough. */
const FURTHEST_FROM_PRICE = 1.5;

interface Slip {
  /** What turns the mark into the one that was meant. */
  factor: number;
  words: string;
}

/** The likeliest clerical error whose correction would leave the mark within the tolerance. */
export function slipOf(position: Position, mark: number): Justification[] {
  const { independent, passLow, passHigh, tolerance } = position.valuation;
  const isNearPrice = (price: number): boolean =>
    Math.abs(Math.log(price / independent.value)) <= Math.log(FURTHEST_FROM_PRICE);
  if (isNearPrice(mark)) return [];
  const isRight = (price: number): boolean =>
    isNearPrice(price) && price >= passLow - tolerance && price <= passHigh + tolerance;
  const slip = slipsOf(position).find(({ factor }) => isRight(factor * mark));
  if (!slip) return [];
  const meant = slip.factor * mark;
  const outcome = meant >= passLow && meant <= passHigh ? 'would pass' : 'is within the tolerance';
  return [{ kind: 'slip', mark: meant, message: `${slip.words} it is ${formatNumber(meant)}, which ${outcome}.` }];
}

/** Those with a cause of their own come before a bare power of ten, which they may equal. */
function slipsOf({ trade, market, valuation }: Position): Slip[] {
  const { quantity } = trade;
  const { spot } = market.assessment;
  const unit = unitOf(trade);
  const inOtherUnits =
    unit === 'notional'
      ? [{ factor: 0.01, words: 'The mark may be in percent, where a fraction of the notional is wanted: over 100' }]
      : [
          { factor: spot / 100, words: 'The mark may be in percent of the spot: in money' },
          { factor: spot, words: 'The mark may be a fraction of the spot: in money' },
        ];
  const ofPosition = [quantity, -quantity].map((size) => ({
    factor: 1 / size,
    words: 'The mark may be the value of the whole position: for one unit',
  }));
  const powers = POWERS_OF_TEN.flatMap((power) => {
    const times = formatFixed(power, 0);
    return [
      { factor: 1 / power, words: `The mark may be ${times} times too large: divided by ${times}` },
      { factor: power, words: `The mark may be ${times} times too small: multiplied by ${times}` },
    ];
  });
  const slips = [{ factor: -1, words: 'The mark may have the wrong sign: with the other' }, ...ofPosition];
  if (unit !== 'vega') return [...slips, ...inOtherUnits, ...powers];
  // A swap that is worth about nothing has marks at ten times its price, or a tenth of it, that are merely wrong.
  return Math.abs(valuation.independent.value) > valuation.margin ? [...slips, ...powers] : slips;
}
