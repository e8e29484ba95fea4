import { sum } from '../../math/statistics.ts';
import type { Headline, Money, ReserveAmounts } from '../assessment.ts';
import { conversionOf } from '../policy/currencies.ts';
import type { Policy } from '../policy/policy.ts';
import { wholeReserve } from '../summary.ts';
import { sameName } from '../verdict/trade-facts.ts';

/** What some booked reserves come to in the currency of one of the book's `totalCount` totals. */
export function bookedReserveIn(
  reserves: Policy['prudence']['bookedReserves'],
  currencies: Policy['currencies'],
  currency: string | null,
  totalCount: number,
): number {
  const amounts = reserves.map((booked) => {
    if (booked.currency === null) return totalCount === 1 ? booked.amount : 0;
    const converted = conversionOf(currencies, booked.currency);
    return sameName(converted.currency ?? '', currency ?? '') ? converted.rate * booked.amount : 0;
  });
  return sum(amounts);
}

type NettedTotal = ReserveAmounts & Pick<Money, 'currency'>;

/** From the netted reserve of each of the book's totals that has a priced trade. */
export function bookReserveOf(
  policy: Policy,
  totals: readonly NettedTotal[],
): Pick<Headline, 'reserve' | 'reserveLines'> {
  const { method, bookedReserves } = policy.prudence;
  const amounts = (amountOf: (total: NettedTotal) => number): Money[] =>
    totals.map((total) => ({ amount: amountOf(total), currency: total.currency }));
  const bookedIn = (total: NettedTotal): number =>
    Math.min(bookedReserveIn(bookedReserves, policy.currencies, total.currency, totals.length), total[method]);
  return {
    reserve: amounts((total) => wholeReserve(total, method) - bookedIn(total)),
    reserveLines: {
      modelRisk: amounts((total) => total[method]),
      booked: amounts(bookedIn),
      priceUncertainty: amounts(({ priceUncertainty }) => priceUncertainty[method]),
      correlation: amounts(({ correlation }) => correlation[method]),
    },
  };
}
