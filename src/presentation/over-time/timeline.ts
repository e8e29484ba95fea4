// One trade's mark against its range, day by day.
import type { IsoDate } from '../../engine/market/dates.ts';
import type { LineChart, LineSeries } from '../charts/chart.ts';
import { GLOSSARY } from '../risk-glossary.ts';
import type { TradeSummary } from '../run-views.ts';
import { STATUS_LABELS } from '../sign-off-words.ts';
import type { Column } from '../tables/column.ts';
import { dateColumn, moneyColumn, numberColumn, proseColumn, textColumn } from '../tables/column.ts';
import { VERDICT_COLUMN } from '../tables/trades.ts';
import { describeSettlement, type ExceptionHistory, type RunStatus, type Settlement } from './exception-history.ts';

export interface MarkOnDay
  extends Pick<TradeSummary, 'mark' | 'independent' | 'low' | 'high' | 'verdict' | 'difference' | 'currency'> {
  isStale: boolean;
  /** We could not price it, and its price and range are the outside ones. */
  isExternal: boolean;
}

export interface TimelineDay extends MarkOnDay {
  date: IsoDate;
  runId: string;
  status: RunStatus;
  /** They are not those of the day before. */
  hasNewTerms: boolean;
  decision: Settlement | null;
}

export interface Timeline extends Pick<TradeSummary, 'id' | 'description' | 'desk' | 'trader'> {
  runId: string;
  synthetic: boolean;
  from: IsoDate;
  /** Null unless it is an exception in that run. */
  history: ExceptionHistory | null;
  /** Earliest first. */
  days: TimelineDay[];
}

/** In letters. The controller's own words in a query, which must stay one page. */
export const LONGEST_QUERY_NOTE = 400;

export const TIMELINE_COLUMNS: Column<TimelineDay>[] = [
  dateColumn('Date', ({ date }) => date),
  textColumn('Run', ({ status, runId }) => ({ value: STATUS_LABELS[status], hint: runId })),
  VERDICT_COLUMN,
  numberColumn(GLOSSARY.mark, ({ mark }) => mark),
  numberColumn(GLOSSARY.independent, ({ independent }) => independent),
  numberColumn('Low', ({ low }) => low),
  numberColumn('High', ({ high }) => high),
  moneyColumn(GLOSSARY.difference, ({ difference, currency }) => ({ value: difference, currency })),
  proseColumn('Remarks', remarksOn),
];

export function remarksOn({ isExternal, isStale, hasNewTerms, decision }: TimelineDay): string {
  const decided = decision && `${describeSettlement(decision)}: ${decision.comment}`;
  return [isExternal && 'Against an outside price.', isStale && 'Stale mark.', hasNewTerms && 'New terms.', decided]
    .filter(Boolean)
    .join(' ');
}

export const TIMELINE_TITLES = { prices: 'Mark and range', distances: 'The same, less the independent price' };

/** The market moves a price by far more than its range is wide, so `distances` takes the independent price out. */
export function timelineChart(days: readonly TimelineDay[], view: keyof typeof TIMELINE_TITLES): LineChart {
  const pointsOf = (figure: 'mark' | 'independent' | 'low' | 'high'): LineSeries['points'] =>
    days.map((day) => {
      const origin = view === 'prices' ? 0 : day.independent;
      const value = day[figure];
      return [day.date, value === null || origin === null ? null : value - origin];
    });
  return {
    kind: 'lines',
    x: 'date',
    y: { label: 'Per unit' },
    series: [
      { name: GLOSSARY.independent.label, points: pointsOf('independent') },
      { name: GLOSSARY.mark.label, points: pointsOf('mark'), style: 'dots' },
      { name: 'Range', points: pointsOf('high'), lower: pointsOf('low').map(([, low]) => low), color: 'muted' },
    ],
    marks: days.filter(({ hasNewTerms }) => hasNewTerms).map(({ date }) => ({ at: date, label: 'New terms' })),
  };
}
