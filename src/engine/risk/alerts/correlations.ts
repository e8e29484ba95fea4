import { formatFixed, formatSome } from '../../../common/format.ts';
import { daysBetween, type IsoDate } from '../../market/dates.ts';
import type { PairCorrelation } from '../../market/joint-market.ts';
import type { Correlations } from '../pricing/correlations.ts';
import { correlationWidthOf } from '../summary.ts';
import { type AlertContext, type Finding, modelledOn } from './rule.ts';

/** Correlations are usually marked once a month. */
const OLDEST_DAYS = 45;
/** Correlations are given to two decimals, and that rounding alone can need a repair. */
const ROUNDING_REPAIR = 0.005;

type Doubt = Pick<Finding, 'severity'> & { rest: string };

/** Where the correlations behind a price are not simply those of a current file. */
export function doubtfulCorrelations(context: AlertContext): Finding[] {
  return context.markets.flatMap((market) => {
    const links = market.plan.joint?.links;
    const doubts = links?.ok ? doubtsAbout(links.value.correlations, context.inputs.date) : [];
    return modelledOn(context, market).flatMap(({ assessment: trade, trade: { quantity }, valuation }) =>
      doubts.map(({ severity, rest }): Finding => {
        const stake = Math.abs(quantity) * correlationWidthOf(valuation);
        return { kind: 'correlation', severity, trade, stake, message: `It is ${rest}`, shared: `are ${rest}` };
      }),
    );
  });
}

function doubtsAbout({ pairs, repair }: Correlations, today: IsoDate): Doubt[] {
  const named = (some: readonly PairCorrelation[]): string =>
    formatSome(some.map(({ first, second }) => `${first} with ${second}`));
  const estimated = pairs.filter(({ origin }) => origin === 'history');
  const old = pairs.filter(({ date }) => date !== null && daysBetween(date, today) > OLDEST_DAYS);
  const doubts: Doubt[] = [];
  if (estimated.length > 0) {
    const rest = `priced on correlations estimated from past closes (${named(estimated)}); the market’s are usually higher, so import those if you have them.`;
    doubts.push({ severity: 'info', rest });
  }
  if (old.length > 0) {
    const rest = `priced on correlations that are over ${OLDEST_DAYS} days old (${named(old)}); import current ones.`;
    doubts.push({ severity: 'warning', rest });
  }
  if (repair > 0) {
    const rest = `priced on repaired correlations: those given cannot all hold at once, and one was moved by ${formatFixed(repair, 3)}; check them.`;
    doubts.push({ severity: repair > ROUNDING_REPAIR ? 'warning' : 'info', rest });
  }
  return doubts;
}
