import type { IsoDate } from '../market/dates.ts';
import type { Close, Ending, HedgeDay, OpenPosition, PositionGreeks, Settlement, TradeKey } from './records.ts';
import type { Holdings, Strategy } from './strategies.ts';

/** One study day of one trade. */
export interface TradeStep {
  day: HedgeDay;
  /** Its place in the day's `open`. */
  place: number;
}

export interface TradeHistory extends TradeKey {
  /** From the day of the sale. */
  steps: TradeStep[];
  /** Null: still open on the last day. */
  settlement: Settlement | null;
}

/** The seller's books after one day's trading. */
export interface LedgerEntry extends Holdings {
  date: IsoDate;
  spot: number;
  /** Null where the trade has ended, or the cell failed that day. */
  greeks: PositionGreeks | null;
  cash: number;
  /**
   * What is owed less what is held, discounted to the sale: the hedge's cost less the premium, so that a profit is
   * negative. Null where the cell has no value for the trade.
   */
  error: number | null;
}

export interface HedgeLedger {
  premium: number;
  entries: LedgerEntry[];
  /** Rebalancing days on which the cell had failed, so that the hedge was left as it stood. */
  missedRebalancings: number;
}

export type TradeStatus = Ending | 'open';

/** `days` must follow one another, from the study's first. */
export function tradeLives(days: readonly HedgeDay[]): TradeHistory[] {
  const lives = new Map<string, TradeHistory>();
  const keyOf = ({ product, soldOn }: TradeKey): string => `${soldOn} ${product}`;
  for (const day of days) {
    day.open.forEach(({ product, soldOn }, place) => {
      const key = keyOf({ product, soldOn });
      if (soldOn === day.close.date) lives.set(key, { product, soldOn, steps: [], settlement: null });
      const life = lives.get(key);
      if (life && !life.settlement) life.steps.push({ day, place });
    });
    for (const settlement of day.settled) {
      const life = lives.get(keyOf(settlement));
      if (life) life.settlement ??= settlement;
    }
  }
  return [...lives.values()];
}

/** Sells one unit at the cell's price and hedges it to its end. Null if the cell had no price on the day of the sale. */
export function ledgerOf({ steps, settlement }: TradeHistory, cell: number, strategy: Strategy): HedgeLedger | null {
  const premium = greeksOf(steps[0], cell)?.value;
  if (premium === undefined) return null;
  const account = new Account(premium);
  const ledger: HedgeLedger = { premium, entries: [], missedRebalancings: 0 };
  steps.forEach((step, index) => {
    const { close, open, rebalances } = step.day;
    const position = open[step.place];
    const greeks = greeksOf(step, cell);
    if (index > 0) account.accrue(close);
    // Shares are set against the Europeans, so when those are dropped or struck anew the whole hedge is reset.
    const swapsEuropeans = account.holdings.europeans !== 0 && position.european !== position.heldEuropean;
    const isDue = rebalances || index === 0 || swapsEuropeans;
    if (isDue && !greeks) ledger.missedRebalancings++;
    account.trade(isDue && greeks ? strategy.holdings(greeks) : account.holdings, close.spot, position);
    const error = greeks && account.errorAgainst(greeks.value, close.spot, position.european ?? position.heldEuropean);
    ledger.entries.push(account.entry(close, greeks, error));
  });
  if (settlement) {
    const { close, payoff, heldEuropean } = settlement;
    account.accrue(close);
    account.trade({ shares: 0, europeans: 0 }, close.spot, { heldEuropean, european: null });
    ledger.entries.push(account.entry(close, null, account.errorAgainst(payoff, close.spot, 0)));
  }
  return ledger;
}

function greeksOf({ day, place }: TradeStep, cell: number): PositionGreeks | null {
  const outcome = day.greeks[cell];
  return outcome.ok ? outcome.value[place] : null;
}

/** Self-financing: after the premium, no money enters or leaves. */
class Account {
  holdings: Holdings = { shares: 0, europeans: 0 };
  #cash: number;
  #growthSinceSale = 1;

  constructor(premium: number) {
    this.#cash = premium;
  }

  accrue({ cashGrowth, shareGrowth }: Close): void {
    this.#cash *= cashGrowth;
    this.#growthSinceSale *= cashGrowth;
    this.holdings = { ...this.holdings, shares: this.holdings.shares * shareGrowth };
  }

  /** The old Europeans are sold and the new ones bought, since a forward start changes their strike. */
  trade(wanted: Holdings, spot: number, prices: Pick<OpenPosition, 'heldEuropean' | 'european'>): void {
    const europeans = prices.european === null ? 0 : wanted.europeans;
    this.#cash += (this.holdings.shares - wanted.shares) * spot;
    this.#cash += this.holdings.europeans * prices.heldEuropean - europeans * (prices.european ?? 0);
    this.holdings = { shares: wanted.shares, europeans };
  }

  errorAgainst(owed: number, spot: number, european: number): number {
    const held = this.#cash + this.holdings.shares * spot + this.holdings.europeans * european;
    return (owed - held) / this.#growthSinceSale;
  }

  entry({ date, spot }: Close, greeks: PositionGreeks | null, error: number | null): LedgerEntry {
    return { date, spot, greeks, ...this.holdings, cash: this.#cash, error };
  }
}
