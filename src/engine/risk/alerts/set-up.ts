import { formatMoney, formatSome } from '../../../common/format.ts';
import type { Alert } from '../assessment.ts';
import { bookedReserveIn } from '../measures/booked.ts';
import { sumByCurrency } from '../policy/currencies.ts';
import { hasPrices } from '../summary.ts';
import type { AlertContext } from './rule.ts';

function note(kind: Alert['kind'], message: string): Alert {
  return { kind, severity: 'info', stake: [], message, underlying: null, tradeIds: [] };
}

/** Where an underlying's currency is known, a trade in another is a quanto. */
export function mixedCurrencies({ positions }: AlertContext): Alert[] {
  const unsure = positions.filter(({ market }) => market.plan.members.some((member) => !member.market.currency));
  return [...Map.groupBy(unsure, ({ assessment }) => assessment.underlying)].flatMap(([underlying, own]): Alert[] => {
    const stake = sumByCurrency(
      own.map(({ trade, valuation }) => ({
        amount: Math.abs(trade.quantity * valuation.independent.value),
        currency: trade.currency,
      })),
    );
    if (stake.length < 2) return [];
    const names = formatSome(stake.map(({ currency }) => currency ?? 'no currency'));
    const message = `Trades on ${underlying} are booked in ${names}, but all were priced in the currency of its quotes; check for a mistyped currency, or give the underlying’s own so that the others are priced as quantos.`;
    return [{ kind: 'currency', severity: 'warning', stake, message, underlying, tradeIds: [] }];
  });
}

export function unmatchedReserves({ inputs: { policy }, totals }: AlertContext): Alert[] {
  const currencies = totals.filter(hasPrices).map(({ currency }) => currency);
  const unmatched = policy.prudence.bookedReserves.filter((booked) =>
    currencies.every((currency) => bookedReserveIn([booked], policy.currencies, currency, currencies.length) === 0),
  );
  if (unmatched.length === 0 || currencies.length === 0) return [];
  const amounts = formatSome(unmatched.map(({ amount, currency }) => formatMoney(amount, currency)));
  const names = formatSome(currencies.map((currency) => currency ?? 'no currency'));
  const message = `The booked reserve of ${amounts} was not deducted, because the book is totalled in ${names}; give it the book’s currency in the policy, or an exchange rate.`;
  return [
    { kind: 'currency', severity: 'warning', stake: sumByCurrency(unmatched), message, underlying: null, tradeIds: [] },
  ];
}

export function bookWarnings({ inputs: { book } }: AlertContext): Alert[] {
  return book.warnings.map((warning) => note('data-quality', warning));
}

export function policyOverrides({ inputs: { overrides, policyVersion } }: AlertContext): Alert[] {
  if (overrides.length === 0) return [];
  const changes = overrides.map(({ path, from, to }) => `${path} is ${to}, not ${from}`).join('; ');
  const message = `This run departs from policy version ${policyVersion} (${changes}); sign it only if that was meant.`;
  return [note('policy-override', message)];
}
