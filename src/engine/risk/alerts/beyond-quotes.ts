import { formatNumber } from '../../../common/format.ts';
import { quotedRangeAt } from '../../local-vol/market-surface.ts';
import type { IsoDate } from '../../market/dates.ts';
import type { Surface } from '../../market/surface.ts';
import type { LiveTrade } from '../../products/resolve.ts';
import { correlationWidthsOf, widthsOf } from '../measures/prudent-value.ts';
import type { Policy } from '../policy/policy.ts';
import { memberLevelOf, strikeAt } from '../pricing/levels.ts';
import { membersOf } from '../pricing/priced-market.ts';
import { type Position, rangeOf } from '../verdict/assess-trade.ts';
import type { AlertContext, Finding } from './rule.ts';

/** Of the first expiry's time. The surface assumes that expiry's shape before it, and no extrapolation varies that. */
const FAR_BEFORE_FIRST = 0.5;
/** A level that is quoted comes back from its log with other last bits. */
const SAME_LEVEL = 1e-9;

interface GapWords {
  own: string;
  shared: string;
}

export function beyondQuotes({ inputs: { policy }, positions }: AlertContext): Finding[] {
  return positions.flatMap((position): Finding[] => {
    const { live, market } = position;
    if (!live) return [];
    const isOnSurface = policy.basis === 'market' && market.marketSurface?.ok === true;
    const gaps = membersOf(market).flatMap((_, member) => gapOn(position, live, member, isOnSurface) ?? []);
    const early = gaps.find(({ isEarly }) => isEarly);
    if (early || !isOnSurface || !market.wings?.isWhole) return unmeasured(position, early ?? gaps[0] ?? null);
    return extrapolated(policy, position, gaps[0] ?? null);
  });
}

/** Against one of its underlyings. `isEarly` where it matures so far before the quotes that no wings vary its price. */
function gapOn(
  { market, trade, valuation }: Position,
  live: LiveTrade,
  member: number,
  isOnSurface: boolean,
): (GapWords & { isEarly?: true }) | null {
  const { plan, calibration, marketSurface } = membersOf(market)[member];
  const { contract } = live;
  const owner = contract.basket ? ` of ${plan.name}` : '';
  const inOwnTerms = (strikes: readonly number[]): number[] =>
    strikes.map((strike) => strike / memberLevelOf(contract, member, plan.curves, 1));
  if (!isOnSurface || !marketSurface?.ok) {
    const offDates = dateGap(trade.maturityDate, calibration.sample?.expiries ?? [], `fitted expiry${owner}`);
    return offDates ?? levelGap(live, inOwnTerms(strikesAround(plan.market.surface, live)), owner);
  }
  const followed = marketSurface.value.fit.expiries.filter(({ isLeftOut }) => !isLeftOut);
  const expiries = followed.map(({ expiry }) => expiry);
  const offDates = dateGap(trade.maturityDate, expiries, `quoted expiry${owner}`);
  const feelsOnePoint = Math.abs(valuation.vega ?? 0) > valuation.tolerance;
  if (contract.maturity < FAR_BEFORE_FIRST * followed[0].years && feelsOnePoint)
    return offDates && { ...offDates, isEarly: true };
  const quoted = quotedRangeAt(marketSurface.value, contract.maturity);
  const strikes = quoted?.map((logStrike) => strikeAt(plan.curves, contract.maturity, logStrike));
  return strikes ? levelGap(live, inOwnTerms(strikes), owner) : offDates;
}

/** The range does not allow for the extrapolation. */
function unmeasured({ assessment: trade, valuation }: Position, gap: GapWords | null): Finding[] {
  if (!gap) return [];
  const advice = 'the models extrapolate there, so get more quotes or treat the range as a minimum.';
  const words = { message: `${gap.own}; ${advice}`, shared: `on ${trade.underlying} ${gap.shared}; ${advice}` };
  return [{ kind: 'beyond-quotes', severity: 'warning', trade, stake: valuation.measures.range.value, ...words }];
}

/** The range and the reserve allow for it, so it is a warning only where a verdict rests on that. */
function extrapolated(policy: Policy, position: Position, gap: GapWords | null): Finding[] {
  const { assessment: trade, valuation } = position;
  const width = valuation.spread?.extrapolation ?? 0;
  if (width <= valuation.tolerance) return [];
  const decides = decidesVerdict(policy, position);
  if (!decides && width <= valuation.margin) return [];
  const cause = gap?.own ?? 'It depends on vols beyond the quotes';
  const fact = `${cause}, and the choice of extrapolation adds ${formatNumber(width, 3)} to its range`;
  const words = decides
    ? {
        message: `${fact}. Its mark passes only for that; get a quote there, or ask the trader to support the mark.`,
        shared: `on ${trade.underlying} pass only because their ranges allow for extrapolation beyond the quotes; get quotes there, or ask the traders to support the marks.`,
      }
    : {
        message: `${fact}; more quotes would narrow it, and the reserve with it.`,
        shared: `on ${trade.underlying} lie beyond the quotes, where the choice of extrapolation adds more than the range limit to their ranges; more quotes would narrow them, and the reserve with them.`,
      };
  const stake = Math.abs(position.trade.quantity) * width;
  return [{ kind: 'beyond-quotes', severity: decides ? 'warning' : 'info', trade, stake, ...words }];
}

function decidesVerdict(policy: Policy, position: Position): boolean {
  const { verdict, mark } = position.assessment;
  const { uncertainty, prices, correlationMoves } = rangeOf(policy, position);
  if (verdict !== 'pass' || mark === null || !uncertainty) return false;
  const { low, high, passLow, passHigh } = position.valuation;
  const { spread } = widthsOf(uncertainty);
  const { down, up } = correlationWidthsOf(correlationMoves?.[0]);
  const lowest = Math.min(...prices[0]) - spread - down - (low - passLow);
  const highest = Math.max(...prices[0]) + spread + up + (passHigh - high);
  return mark < lowest || mark > highest;
}

function dateGap(maturityDate: IsoDate, expiries: readonly IsoDate[], kind: string): GapWords | null {
  const [first, last] = [expiries[0], expiries[expiries.length - 1]];
  if (maturityDate >= first && maturityDate <= last) return null;
  const edge = maturityDate > last ? `after the last ${kind}, ${last}` : `before the first ${kind}, ${first}`;
  return { own: `It matures on ${maturityDate}, ${edge}`, shared: `mature ${edge}` };
}

/** Those of the two expiries around the maturity. */
function strikesAround({ slices }: Surface, { contract }: LiveTrade): number[] {
  const next = slices.findIndex(({ years }) => years >= contract.maturity);
  const around = next < 0 ? slices.slice(-1) : slices.slice(Math.max(next - 1, 0), next + 1);
  return [
    Math.min(...around.map(({ quotes }) => quotes[0].strike)),
    Math.max(...around.map(({ quotes }) => quotes[quotes.length - 1].strike)),
  ];
}

function levelGap(
  { strike, barrier, fartherBarrier }: LiveTrade,
  [lowest, highest]: readonly number[],
  owner: string,
): GapWords | null {
  const outside = Object.entries({ strike, barrier, 'farther barrier': fartherBarrier }).find(
    ([, level]) => level !== null && (level < lowest * (1 - SAME_LEVEL) || level > highest * (1 + SAME_LEVEL)),
  );
  if (!outside) return null;
  const quoted = `${formatNumber(lowest)} to ${formatNumber(highest)}`;
  return {
    own: `Its ${outside[0]} of ${formatNumber(outside[1])} is outside the quoted strikes${owner}, ${quoted}`,
    shared: 'have a strike or barrier outside the quoted strikes',
  };
}
