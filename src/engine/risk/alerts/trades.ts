import { formatNumber, formatPercent } from '../../../common/format.ts';
import { median } from '../../math/statistics.ts';
import type { LiveTrade } from '../../products/resolve.ts';
import { spotOf } from '../pricing/levels.ts';
import { grossValueOf } from '../summary.ts';
import type { Position } from '../verdict/assess-trade.ts';
import { ROUNDING } from '../verdict/judge.ts';
import { type AlertContext, type Finding, LISTED_SINGLY } from './rule.ts';

const UNPRICED_BECAUSE: Record<string, string> = {
  'invalid-trade': 'they cannot be read; correct them in the book.',
  unsupported: 'their payoffs are not supported; check their marks against outside prices.',
  'missing-past': 'their past is not known; import the spot history, or give the past in the book.',
  'inconsistent-past': 'their past contradicts their terms; correct them in the book.',
  'no-price': 'a model gives them no finite price; check their terms.',
};

/** The other reasons come with their own. */
const ADVICE: Record<string, string> = {
  'invalid-trade': ' Correct it in the book.',
  unsupported: ' Check its mark against an outside price.',
};

const WARNING_KINDS = [
  {
    kind: 'past-disagrees',
    shared: 'have a past in the book that the spot history contradicts; find out which is right.',
  },
  { kind: 'called', shared: 'have been called, by the spot history; check that the book has them as ended.' },
  { kind: 'doubtful-term', shared: 'have a term that looks mistyped; check them against their confirmations.' },
  { kind: 'assumption', shared: 'are priced on an assumption about their past; confirm it as each trade’s note says.' },
] as const;

export function unpricedTrades({ trades }: AlertContext): Finding[] {
  return trades.flatMap((trade): Finding[] => {
    const { unpricedReason } = trade;
    if (unpricedReason === null || trade.message === null) return [];
    if (trade.verdict !== 'unpriced') {
      const message = `${trade.message} Its mark is checked against an outside price instead.`;
      const shared = 'could not be priced, and are checked against outside prices instead.';
      return [{ kind: 'unpriced', severity: 'info', trade, stake: grossValueOf(trade), message, shared }];
    }
    const message = trade.message + (ADVICE[unpricedReason] ?? '');
    const because = UNPRICED_BECAUSE[unpricedReason];
    // A reason that lies with the market has one message for all its trades.
    const words = because
      ? { shared: `are unpriced because ${because}`, listedSingly: LISTED_SINGLY }
      : { shared: `are unpriced. ${message}` };
    return [{ kind: 'unpriced', severity: 'critical', trade, stake: grossValueOf(trade), message, ...words }];
  });
}

export function tradeWarnings({ trades }: AlertContext): Finding[] {
  return trades.flatMap((trade) => {
    const warnings = trade.notes.filter(({ severity }) => severity === 'warning');
    const value = trade.valuation && Math.abs((trade.quantity ?? 0) * trade.valuation.independent.value);
    const stake = Math.max(value ?? 0, grossValueOf(trade) ?? 0) || null;
    return WARNING_KINDS.flatMap(({ kind, shared }): Finding[] => {
      const message = warnings.flatMap((note) => (note.kind === kind ? [note.message] : [])).join(' ');
      return message ? [{ kind, severity: 'warning', trade, stake, message, shared, listedSingly: LISTED_SINGLY }] : [];
    });
  });
}

export function barriersNearSpot({ inputs, positions }: AlertContext): Finding[] {
  const limit = inputs.policy.alerts.barrierDistance;
  return positions.flatMap((position): Finding[] => {
    const { assessment: trade, live, market } = position;
    if (!live || live.barrier === null) return [];
    const spot = spotOf(live.contract, market.plan.curves);
    const distance = Math.abs(live.barrier / spot - 1);
    if (distance > limit + ROUNDING) return [];
    const advice = 'where a small move changes the value sharply; confirm the spot and watch the barrier.';
    const [level, today] = live.contract.basket
      ? [formatPercent(live.barrier), `the basket’s performance of ${formatPercent(spot)}`]
      : [formatNumber(live.barrier), `the spot of ${formatNumber(spot)}`];
    const message = `Its barrier of ${level} is ${formatPercent(distance)} from ${today}, ${advice}`;
    const shared = `have a barrier within ${formatPercent(limit, 1)} of the spot, ${advice}`;
    const stake = stakeOfHit(position, live);
    return [{ kind: 'barrier-near-spot', severity: 'warning', trade, stake, message, shared }];
  });
}

/** Roughly what a hit would change: a knock-out becomes its rebate, and a knock-in its vanilla or payout. A note loses its protection. */
function stakeOfHit({ trade, valuation, market, slot }: Position, { contract }: LiveTrade): number {
  if (contract.kind === 'autocall') {
    return Math.abs(trade.quantity) * Math.max(1 - (contract.barrier ?? 0) / contract.strike, 0);
  }
  const vanilla = median(market.admitted.counted.map(({ prices }) => prices.vanillas[slot] ?? 0));
  return Math.abs(trade.quantity * (valueAfterHit(contract, vanilla) - valuation.independent.value));
}

function valueAfterHit(contract: LiveTrade['contract'], vanilla: number): number {
  if (contract.kind === 'touch') return contract.knock === 'in' ? contract.payout : 0;
  return contract.kind === 'barrier' && contract.knock === 'out' ? contract.rebate : vanilla;
}
