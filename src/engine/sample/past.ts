import type { Contract } from '../products/contract.ts';
import type { MarketSnapshot } from '../products/resolution.ts';
import { resolveTrade } from '../products/resolve.ts';
import { createTrade, type Trade } from '../products/trade.ts';
import { rounded, SAMPLE_DATE } from './history.ts';
import type { SampleMarket } from './market.ts';

/** Writes each started trade's past into its terms, so that the book can be priced from the last day's file alone. */
export function withPasts(trades: readonly Trade[], { spotHistory: history }: SampleMarket): Trade[] {
  const closes = new Map(history.map(({ date, level }) => [date, level]));
  const valuation: MarketSnapshot = {
    date: SAMPLE_DATE,
    spot: history[history.length - 1].level,
    history,
    holidays: new Set(),
  };
  return trades.map((trade) => {
    if (trade.startDate === null || trade.startDate >= SAMPLE_DATE) return trade;
    const resolution = resolveTrade(trade, valuation);
    const isHit = resolution.status !== 'unpriced' && resolution.state.startsWith('knocked');
    const past = {
      startLevel: closes.get(trade.startDate),
      ...('barrierHit' in trade.terms && { barrierHit: isHit }),
      ...(resolution.status === 'live' && pastOf(resolution.contract)),
    };
    return createTrade({ ...trade, terms: { ...trade.terms, ...past } });
  });
}

function pastOf(contract: Contract): Record<string, number | null> {
  switch (contract.kind) {
    case 'asian':
      return { pastAverage: contract.past && rounded(contract.past.average, 4) };
    case 'lookback': {
      const readsMaximum = (contract.optionType === 'call') === (contract.strike !== null);
      return { [readsMaximum ? 'runningMax' : 'runningMin']: contract.runningExtreme };
    }
    case 'cliquet':
      return { lastResetLevel: contract.lastResetLevel, accruedReturn: rounded(contract.accruedReturn, 6) };
    default:
      return {};
  }
}
