import { InputError } from '../../errors.ts';
import { type HedgeLedger, type LedgerEntry, ledgerOf } from '../../hedging/ledger.ts';
import { strategies } from '../../hedging/strategies.ts';
import { type HedgedTrade, hedgedTrades } from '../back-test.ts';
import {
  chartGroup,
  column,
  type Figure,
  linePlot,
  type Plot,
  type StudyChart,
  type StudyFinding,
  table,
} from '../findings.ts';
import type { StudyData } from '../study-data.ts';
import { CELL_COLUMN } from './fit.ts';

interface CellLedger {
  cell: string;
  hedge: string;
  ledger: HedgeLedger;
}

const GREEKS = {
  delta: 'Delta',
  minimumVarianceDelta: 'Minimum-variance delta',
  vega: 'Vega',
  value: 'Value',
} as const;

/**
 * One trade's Greeks over its life (Detlefsen, figures 5.6 and 5.7) and its ledgers. With no id, the trade that lived
 * longest before it ended.
 */
export function tradeLifeFindings(data: StudyData, id?: string): StudyFinding[] {
  const trade = findTrade(hedgedTrades(data), id);
  if (!trade) return [];
  const books = data.cells.flatMap((cell) =>
    strategies.all.flatMap((strategy): CellLedger[] => {
      const ledger = ledgerOf(trade.life, cell.index, strategy);
      return ledger ? [{ cell: cell.label, hedge: strategy.label, ledger }] : [];
    }),
  );
  const ending = trade.status === 'open' ? 'Still open' : `It ${trade.status.replace('-', ' ')}`;
  const note = `${ending} on ${trade.until}. Greeks are of one option; vega is per 1.00 of the starting volatility.`;
  return [chartGroup('trade-life', `Life of ${trade.id}`, note, lifeCharts(books, trade)), ledgerTable(books, trade)];
}

function findTrade(trades: HedgedTrade[], id?: string): HedgedTrade | undefined {
  if (id === undefined) {
    const merit = ({ status, life }: HedgedTrade): number => (status === 'open' ? 0 : life.steps.length);
    return trades.toSorted((a, b) => merit(b) - merit(a))[0];
  }
  const trade = trades.find((candidate) => candidate.id === id);
  if (trade) return trade;
  const example = trades.length > 0 ? ` They are named like "${trades[0].id}".` : '';
  throw new InputError(`The study has no hedged trade "${id}".${example}`);
}

function lifeCharts(books: CellLedger[], { notional }: HedgedTrade): StudyChart[] {
  const dates = books[0]?.ledger.entries.map(({ date }) => date) ?? [];
  const lines = (shown: CellLedger[], name: (book: CellLedger) => string, read: (entry: LedgerEntry) => Figure): Plot =>
    linePlot(
      dates,
      shown.map((book) => ({ name: name(book), values: book.ledger.entries.map(read) })),
    );
  const byCell = books.filter(({ hedge }) => hedge === books[0].hedge);
  const greekCharts = (Object.keys(GREEKS) as (keyof typeof GREEKS)[]).map(
    (greek): StudyChart => ({
      title: GREEKS[greek],
      format: 'number',
      ...lines(
        byCell,
        ({ cell }) => cell,
        ({ greeks }) => greeks?.[greek] ?? null,
      ),
    }),
  );
  const errors = lines(
    books,
    ({ cell, hedge }) => `${cell}, ${hedge.toLowerCase()}`,
    ({ error }) => (error === null ? null : error / notional),
  );
  const spots = lines(
    books.slice(0, 1),
    () => 'Spot',
    ({ spot }) => spot,
  );
  return [
    ...greekCharts,
    { title: 'Hedging error so far', format: 'percent', ...errors },
    { title: 'Spot', format: 'number', ...spots },
  ];
}

function ledgerTable(books: CellLedger[], { id, notional }: HedgedTrade): StudyFinding {
  const figures = { spot: 'Spot', ...GREEKS, shares: 'Shares', europeans: 'Europeans', cash: 'Cash' };
  const columns = [
    CELL_COLUMN,
    column('hedge', 'Hedge'),
    column('date', 'Date'),
    ...Object.entries(figures).map(([key, label]) => column(key, label, 'number')),
    column('error', 'Error so far', 'percent'),
  ];
  const rows = books.flatMap(({ cell, hedge, ledger }) =>
    ledger.entries.map(({ greeks, error, ...entry }) => ({
      cell,
      hedge,
      ...entry,
      delta: greeks?.delta ?? null,
      minimumVarianceDelta: greeks?.minimumVarianceDelta ?? null,
      vega: greeks?.vega ?? null,
      value: greeks?.value ?? null,
      error: error === null ? null : error / notional,
    })),
  );
  const note =
    'What the seller of one option holds after each day’s trading. The last line is before the payoff is paid.';
  return { ...table('ledger', `Ledger of ${id}`, note, columns, rows), isDetail: true };
}
