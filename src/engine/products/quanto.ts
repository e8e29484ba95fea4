import { namesIn } from './joint-terms.ts';
import { type MarketSnapshot, Unpriceable } from './resolution.ts';
import { inform, type TradeTimeline } from './seasoning/timeline.ts';
import type { Trade } from './trade.ts';

/** Whether it pays in a currency that is not that of all its underlyings. Throws `Unpriceable`. */
export function paysAsQuanto(trade: Trade, snapshots: readonly MarketSnapshot[], timeline: TradeTimeline): boolean {
  const { quanto } = trade.terms;
  const paid = trade.currency?.toUpperCase();
  const currencies = snapshots.map(({ currency }) => currency?.toUpperCase());
  if (paid === undefined) {
    const known = [...new Set(currencies.flatMap((currency) => currency ?? []))];
    if (known.length < 2) return false;
    const message = `Its underlyings are in ${known.join(' and ')}: give the currency that it pays in.`;
    throw new Unpriceable('invalid-trade', message);
  }
  const foreign = currencies.findIndex((currency) => currency !== undefined && currency !== paid);
  if (foreign >= 0) {
    const fact = `It pays in ${paid} and ${namesIn(trade.underlying)[foreign]} is in ${currencies[foreign]}`;
    if (quanto === false) {
      throw new Unpriceable(
        'unsupported',
        `${fact}, but quanto is no. That makes it a composite, which is not priced.`,
      );
    }
    if (!quanto) inform(timeline, 'assumption', `${fact}, so it is priced as a quanto.`);
    return true;
  }
  if (!quanto) return false;
  if (currencies.includes(undefined)) return true;
  inform(
    timeline,
    'assumption',
    `quanto is yes, but it pays in ${paid}, which is its underlyings’ own currency: no adjustment is made.`,
  );
  return false;
}
