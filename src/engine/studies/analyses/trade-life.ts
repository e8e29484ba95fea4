import { InputError } from '../../errors.ts';
import { type HedgeLedger, ledgerOf } from '../../hedging/ledger.ts';
import type { PositionGreeks } from '../../hedging/records.ts';
import { strategies } from '../../hedging/strategies.ts';
import { type HedgedTrade, hedgedTrades } from '../back-test.ts';
import type { Series, StudyChart, StudyFinding, TableColumn } from '../findings.ts';
import { chartGroup, lineChart } from '../plots.ts';
import type { StudyData } from '../study-data.ts';

interface CellLedger {
  cell: string;
  hedge: string;
  ledger: HedgeLedger;
}

const GREEKS = [
  ['delta', 'Delta'],
  ['minimumVarianceDelta', 'Minimum-variance delta'],
  ['vega', 'Vega'],
  ['value', 'Value'],
] as const;

/**
 * One trade's Greeks over its life (Detlefsen, figures 5.6 and 5.7) and its ledgers. With no id, the trade that lived
 * longest before it ended.
 */
export function tradeLifeFindings(data: StudyData, id?: string): StudyFinding[] {
  const trade = findTrade(hedgedTrades(data), id);
  if (!trade) return [];
  const ledgers = data.cells.flatMap((cell) =>
    strategies.all.flatMap((strategy): CellLedger[] => {
      const ledger = ledgerOf(trade.life, cell.index, strategy);
      return ledger ? [{ cell: cell.label, hedge: strategy.label, ledger }] : [];
    }),
  );
  const ending = trade.status === 'open' ? 'Still open' : `It ${trade.status.replace('-', ' ')}`;
  const note = `${ending} on ${trade.until}. Greeks are of one option; vega is per 1.00 of the starting volatility.`;
  return [
    chartGroup('trade-life', `Life of ${trade.id}`, note, lifeCharts(ledgers, trade)),
    ledgerTable(ledgers, trade),
  ];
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

function lifeCharts(ledgers: CellLedger[], { notional }: HedgedTrade): StudyChart[] {
  const days = ledgers[0]?.ledger.entries ?? [];
  const dates = days.map(({ date }) => date);
  const byCell = ledgers.filter(({ hedge }) => hedge === ledgers[0].hedge);
  const greekSeries = (greek: keyof PositionGreeks): Series[] =>
    byCell.map(({ cell, ledger }) => ({
      name: cell,
      values: ledger.entries.map((day) => day.greeks?.[greek] ?? null),
    }));
  const errors = ledgers.map(({ cell, hedge, ledger }) => ({
    name: `${cell}, ${hedge.toLowerCase()}`,
    values: ledger.entries.map(({ error }) => (error === null ? null : error / notional)),
  }));
  return [
    ...GREEKS.map(([greek, title]) => lineChart(title, 'number', dates, greekSeries(greek))),
    lineChart('Hedging error so far', 'percent', dates, errors),
    lineChart('Spot', 'number', dates, [{ name: 'Spot', values: days.map(({ spot }) => spot) }]),
  ];
}

function ledgerTable(ledgers: CellLedger[], { id, notional }: HedgedTrade): StudyFinding {
  const figures = [['spot', 'Spot'], ...GREEKS, ['shares', 'Shares'], ['europeans', 'Europeans'], ['cash', 'Cash']];
  const columns: TableColumn[] = [
    { key: 'cell', label: 'Cell', format: 'text' },
    { key: 'hedge', label: 'Hedge', format: 'text' },
    { key: 'date', label: 'Date', format: 'text' },
    ...figures.map(([key, label]): TableColumn => ({ key, label, format: 'number' })),
    { key: 'error', label: 'Error so far', format: 'percent' },
  ];
  const rows = ledgers.flatMap(({ cell, hedge, ledger }) =>
    ledger.entries.map(({ greeks, error, ...entry }) => ({
      cell,
      hedge,
      ...entry,
      ...Object.fromEntries(GREEKS.map(([greek]) => [greek, greeks?.[greek] ?? null])),
      error: error === null ? null : error / notional,
    })),
  );
  const note =
    'What the seller of one option holds after each day’s trading. The last line is before the payoff is paid.';
  return { kind: 'table', id: 'ledger', title: `Ledger of ${id}`, note, columns, rows, isDetail: true };
}
