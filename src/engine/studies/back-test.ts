import { ledgerOf, type TradeHistory, type TradeStatus, tradeLives } from '../hedging/ledger.ts';
import type { HedgeDay } from '../hedging/records.ts';
import { strategies } from '../hedging/strategies.ts';
import type { IsoDate } from '../market/dates.ts';
import { notionalOf } from '../products/trade.ts';
import type { StudyData } from './study-data.ts';

export interface HedgedTrade {
  /** The product's id and the day of the sale. */
  id: string;
  life: TradeHistory;
  status: TradeStatus;
  /** Its last day in the data. */
  until: IsoDate;
  /** Of an option, the spot on the day of the sale. */
  notional: number;
}

/** Per notional. */
export interface HedgeResult {
  premium: number;
  /** By strategy. An open trade is valued at the cell's own price. */
  errors: (number | null)[];
  missedRebalancings: number;
}

export interface BackTestedTrade extends HedgedTrade {
  /** By cell; null where it could not price the trade on the day of the sale. */
  results: (HedgeResult | null)[];
}

/** The trades sold within the period, each followed for as long as the stored days run without a gap. */
export function hedgedTrades(data: StudyData): HedgedTrade[] {
  const days: HedgeDay[] = [];
  for (const { previousDate, hedge } of data.allDays) {
    if (!hedge || previousDate !== (days.at(-1)?.close.date ?? null)) break;
    days.push(hedge);
  }
  const period = new Set(data.dates);
  return tradeLives(days)
    .filter(({ soldOn }) => period.has(soldOn))
    .map((life) => ({
      id: `${data.definition.products[life.product].id}@${life.soldOn}`,
      life,
      status: life.settlement?.ending ?? 'open',
      until: (life.settlement ?? life.steps[life.steps.length - 1].day).close.date,
      notional: notionalOf(data.definition.products[life.product], life.steps[0].day.close.spot),
    }));
}

export function backTest(data: StudyData): BackTestedTrade[] {
  return hedgedTrades(data).map((trade) => ({
    ...trade,
    results: data.cells.map(({ index }) => resultOf(trade, index)),
  }));
}

function resultOf({ life, notional }: HedgedTrade, cell: number): HedgeResult | null {
  const ledgers = strategies.all.map((strategy) => ledgerOf(life, cell, strategy));
  if (!ledgers.every((ledger) => ledger !== null)) return null;
  const errors = ledgers.map(({ entries }) => entries[entries.length - 1].error);
  return {
    premium: ledgers[0].premium / notional,
    errors: errors.map((error) => (error === null ? null : error / notional)),
    missedRebalancings: ledgers[0].missedRebalancings,
  };
}
