import { formatNumber, formatPercent } from '../../../common/format.ts';
import { forwardAt, type TermStructure } from '../../market/term-structure.ts';
import { clamp } from '../../math/interpolation.ts';
import { familyOf } from '../../products/trade.ts';
import type { MarketChange } from '../assessment.ts';
import type { Policy } from '../policy/policy.ts';
import { memberLevelOf } from '../pricing/levels.ts';
import { membersOf } from '../pricing/priced-market.ts';
import { hasJumped, jumpLimitOf, previousMarketOf, type Sensitivities } from '../repricing/last-run.ts';
import type { PreviousRun, RunInputs } from '../run.ts';
import { describeMarketMove } from '../summary.ts';
import type { Position } from '../verdict/assess-trade.ts';
import { volInTable, volTableOf } from '../vol-table.ts';
import type { AlertContext, Finding } from './rule.ts';

/** Of what they explain: the sensitivities are one cell's, and the vega is a straight line. */
const SENSITIVITY_ERROR = 0.25;

/** One underlying since the last run, with its tables of vols then and now. */
interface MemberMove extends Record<'earlier' | 'now', number[][]> {
  change: MarketChange;
  curves: TermStructure;
}

export function priceJumps(context: AlertContext): Finding[] {
  const { inputs, changes, lastPrices, sensitivities } = context;
  const { previous, policy } = inputs;
  return context.markets.flatMap((market) => {
    const members = membersOf(market).flatMap((member): MemberMove[] => {
      const change = changes?.markets.find(({ underlying }) => underlying === member.plan.name);
      const before = previousMarketOf(previous, member);
      const { curves, market: now } = member.plan;
      return change && before ? [{ change, curves, earlier: before.vols, now: volTableOf(now.surface) }] : [];
    });
    if (!previous || members.length < membersOf(market).length) return [];
    const moves = members.map(
      ({ change }) => `${members.length > 1 ? `on ${change.underlying} ` : ''}${describeMarketMove(change)}`,
    );
    const cause = ownCauseOf(inputs, previous, members) + (market.plan.joint ? 'the correlations, ' : '');
    const advice = `Meanwhile ${moves.join('; ')}. Check ${cause}the quotes, the curves and`;
    return [...lastPrices].flatMap(([position, then]): Finding[] => {
      if (position.market !== market || !hasJumped(policy, position, then)) return [];
      const own = sensitivities.get(position);
      const { value } = position.valuation.independent;
      const move = value - then.independent;
      const explained = own ? explain(policy, move, own, volMovesOf(position, members)) : { value: 0, error: 0 };
      const rest = Math.abs(move - explained.value);
      if (rest <= jumpLimitOf(policy, position, then) + explained.error) return [];
      const account = own
        ? `the spot, the vols and time explain a move of ${formatNumber(explained.value, 3)}`
        : 'what the market explains of that could not be worked out';
      const message =
        `Its independent price went from ${formatNumber(then.independent)} to ${formatNumber(value)} since the run ` +
        `of ${previous.date}, and ${account}. ${advice} its past.`;
      const limit = familyOf(position.trade) ? 'twice their range limit' : formatPercent(policy.alerts.priceJump, 0);
      const shared =
        `on ${market.plan.name} moved by over ${limit} since the run of ` +
        `${previous.date}, beyond what the spot, the vols and time were found to explain. ${advice} their pasts.`;
      const stake = Math.abs(position.trade.quantity) * rest;
      return [{ kind: 'price-jump', severity: 'warning', trade: position.assessment, stake, message, shared }];
    });
  });
}

/** What changed in the run and not in the market, to begin a list with. */
function ownCauseOf(
  { policyVersion, overrides }: RunInputs,
  previous: PreviousRun,
  members: readonly MemberMove[],
): string {
  if (previous.policyVersion !== policyVersion) return 'the change of policy, ';
  if (members.some(({ change }) => change.modelsAdmitted.length + change.modelsDropped.length > 0))
    return 'the change in the models that count, ';
  return overrides.some(({ path }) => !path.startsWith('simulation.')) ? 'this run’s departures from the policy, ' : '';
}

/** In vol points, at the trade's maturity: on each underlying at the money, at its strike and at its barrier. */
function volMovesOf({ live }: Position, members: readonly MemberMove[]): number[] {
  return members.flatMap(({ curves, earlier, now }, member) => {
    if (!live || earlier.length === 0) return [0];
    const { maturity } = live.contract;
    return [null, live.strike, live.barrier].map((level) => {
      const logStrike = level
        ? Math.log(memberLevelOf(live.contract, member, curves, level) / forwardAt(curves, maturity))
        : 0;
      return 100 * (volInTable(now, maturity, logStrike) - volInTable(earlier, maturity, logStrike));
    });
  });
}

/** The vol that a trade feels moved by anything between the least and the most of `volMoves`. */
function explain(
  { standardErrors }: Policy,
  move: number,
  { spotAndTime, vega }: Sensitivities,
  volMoves: readonly number[],
): { value: number; error: number } {
  const moves = volMoves.map((points) => vega * points);
  const ofVols = clamp(move - spotAndTime.value, Math.min(...moves), Math.max(...moves));
  const gross = Math.abs(spotAndTime.value) + Math.abs(ofVols);
  return {
    value: spotAndTime.value + ofVols,
    error: SENSITIVITY_ERROR * gross + standardErrors * spotAndTime.standardError,
  };
}
