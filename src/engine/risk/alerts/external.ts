import { formatMoney, formatNumber, formatSome } from '../../../common/format.ts';
import type { Alert, ExternalCheck, MarkBands, TradeAssessment } from '../assessment.ts';
import { grossValueOf } from '../summary.ts';
import { bandsOf } from '../verdict/judge.ts';
import { type AlertContext, type Finding, LISTED_SINGLY } from './rule.ts';

export function externalPrices({ inputs, trades }: AlertContext): (Finding | Alert)[] {
  const ofReading = inputs.external.warnings.map(
    (message): Alert => ({
      kind: 'external-price',
      severity: 'warning',
      stake: [],
      message,
      underlying: null,
      tradeIds: [],
    }),
  );
  const rules = [marksOffExternal, setAside, nothingToCheck, modelsDisagree];
  const findings = trades.flatMap((trade) => {
    const { external } = trade;
    return external ? rules.flatMap((rule) => rule(trade, external)) : [];
  });
  return [...findings, ...ofReading];
}

function spanOf({ low, high }: Pick<MarkBands, 'low' | 'high'>): string {
  return low === high ? formatNumber(low) : `${formatNumber(low)} to ${formatNumber(high)}`;
}

function marksOffExternal(trade: TradeAssessment, { prices, range }: ExternalCheck): Finding[] {
  const { verdict, check, valuation, mark, currency } = trade;
  if (valuation || !check || !range || verdict === 'pass') return [];
  const stake = Math.abs(check.money);
  const sources = formatSome(prices.flatMap(({ source, setAside }) => (setAside ? [] : [source])));
  const against = `the outside price of ${spanOf(range)} (${sources})`;
  const place = check.lean
    ? `is ${check.difference > 0 ? 'above' : 'below'} ${against} and ${check.lean} the book by ${formatMoney(stake, currency)}`
    : `lies within ${against}, but is further than the tolerance from one source`;
  const slip = check.justifications.map(({ message }) => ` ${message}`).join('');
  const words =
    verdict === 'breach'
      ? ({
          kind: 'mark-breach',
          severity: 'critical',
          message: `The mark of ${formatNumber(mark)} ${place}; have it re-marked, or settle it at sign-off.${slip}`,
          shared:
            'are marked beyond the tolerance of their outside prices; have them re-marked, or settle each at sign-off.',
        } as const)
      : ({
          kind: 'mark-review',
          severity: 'warning',
          message: `The mark of ${formatNumber(mark)} ${place}; ask the trader to support it.`,
          shared: 'are marked away from an outside price; ask the traders to support the marks.',
        } as const);
  return [{ ...words, trade, stake, listedSingly: LISTED_SINGLY }];
}

/** It matters where it leaves the trade unchecked. */
function setAside(trade: TradeAssessment, { prices }: ExternalCheck): Finding[] {
  const sentences = prices.flatMap(({ price, source, date, setAside: why }) =>
    why ? [`The outside price of ${formatNumber(price)} (${source}, ${date}) does not count: ${why}.`] : [],
  );
  if (sentences.length === 0) return [];
  const isUnchecked = trade.verdict === 'unpriced';
  return [
    {
      kind: 'external-price',
      severity: isUnchecked ? 'warning' : 'info',
      trade,
      stake: isUnchecked ? grossValueOf(trade) : null,
      message: sentences.join(' '),
      shared: 'have an outside price that does not count, for its date or its unit; each trade says why.',
      listedSingly: LISTED_SINGLY,
    },
  ];
}

function nothingToCheck(trade: TradeAssessment, { range }: ExternalCheck): Finding[] {
  if (!range || trade.verdict !== 'unpriced') return [];
  const lacking = trade.mark === null ? 'mark' : 'quantity';
  const message = `It has an outside price, but no readable ${lacking} to check; give one in the book.`;
  const shared = `have an outside price, but no readable ${lacking} to check; give each one in the book.`;
  return [{ kind: 'external-price', severity: 'warning', trade, stake: null, message, shared }];
}

/** All our models may share a fault, and the terms may be booked wrongly: only an outside price can show either. */
function modelsDisagree(trade: TradeAssessment, { prices }: ExternalCheck): Finding[] {
  const { valuation, quantity } = trade;
  if (!valuation) return [];
  const { reviewLow, reviewHigh } = bandsOf(valuation);
  const far = prices.filter(
    ({ price, low, high, setAside }) => !setAside && ((high ?? price) < reviewLow || (low ?? price) > reviewHigh),
  );
  if (far.length === 0) return [];
  const gap = Math.max(...far.map(({ price }) => Math.abs(price - valuation.independent.value)));
  const quoted = formatSome(far.map(({ price, source }) => `${formatNumber(price)} (${source})`));
  const advice = 'check the terms, the unit and the market data. The verdict rests on our own prices.';
  return [
    {
      kind: 'external-price',
      severity: 'warning',
      trade,
      stake: Math.abs(quantity ?? 0) * gap,
      message: `The outside price of ${quoted} is beyond the tolerance of our ${spanOf(valuation)}; ${advice}`,
      shared: `have an outside price beyond the tolerance of our range; ${advice}`,
      listedSingly: LISTED_SINGLY,
    },
  ];
}
