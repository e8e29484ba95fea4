import type { Contract } from '../products/contract.ts';
import { relativeLevel } from '../products/level.ts';
import type { Terms } from '../products/product.ts';
import type { MarketSnapshot } from '../products/resolution.ts';
import { type LiveTrade, resolveTrade } from '../products/resolve.ts';
import { createTrade, marketNeedsOf, type Trade } from '../products/trade.ts';
import { rounded, SAMPLE_DATE } from './history.ts';
import type { SampleMarket } from './market.ts';
import { SAMPLE_CURRENCY } from './underlyings.ts';

const NO_HOLIDAYS = new Set<string>();

/** The last day of each of the trade's underlyings. */
export function snapshotsOf(trade: Trade, { underlyings }: SampleMarket): MarketSnapshot[] {
  return marketNeedsOf(trade)
    .underlyings.flatMap((name) => underlyings.filter((each) => each.name === name))
    .map(({ lastState: { date, spot }, history }) => ({
      date,
      spot,
      history,
      holidays: NO_HOLIDAYS,
      currency: SAMPLE_CURRENCY,
    }));
}

/** Writes each started trade's past into its terms, so that the book can be priced from the last day's files alone. */
export function withPasts(trades: readonly Trade[], market: SampleMarket): Trade[] {
  const closes = new Map(
    market.underlyings.map(({ history }) => [history, new Map(history.map(({ date, level }) => [date, level]))]),
  );
  return trades.map((trade) => {
    const { startDate } = trade;
    if (startDate === null || startDate >= SAMPLE_DATE) return trade;
    const snapshots = snapshotsOf(trade, market);
    const resolution = resolveTrade(trade, snapshots);
    const isHit =
      resolution.status !== 'unpriced' && ['knocked-in', 'knocked-out', 'touched'].includes(resolution.state);
    const startLevels = snapshots.map(({ history }) => closes.get(history)?.get(startDate));
    const past = {
      ...('startLevel' in trade.terms && { startLevel: startLevels.length > 1 ? startLevels : startLevels[0] }),
      ...('barrierHit' in trade.terms && { barrierHit: isHit }),
      ...(resolution.status === 'live' && pastOf(resolution.contract, resolution.schedule)),
    };
    return createTrade({ ...trade, terms: { ...trade.terms, ...past } });
  });
}

function pastOf(contract: Contract, schedule: LiveTrade['schedule'] = []): Terms {
  switch (contract.kind) {
    case 'asian':
      return { pastAverage: contract.past && rounded(contract.past.average, 4) };
    case 'lookback': {
      const readsMaximum = (contract.optionType === 'call') === (contract.strike !== null);
      return { [readsMaximum ? 'runningMax' : 'runningMin']: contract.runningExtreme };
    }
    case 'cliquet':
      return { lastResetLevel: contract.lastResetLevel, accruedReturn: rounded(contract.accruedReturn, 6) };
    case 'autocall': {
      const outcomes = schedule.flatMap(({ past }) => past?.outcome ?? []);
      return { missedCoupons: outcomes.length - 1 - outcomes.findLastIndex((outcome) => outcome !== 'missed') };
    }
    case 'swap':
      return { realisedVol: relativeLevel(rounded(contract.past.vol, 6)) };
    default:
      return {};
  }
}
