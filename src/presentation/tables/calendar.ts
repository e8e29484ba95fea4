import type { IsoDate } from '../../engine/market/dates.ts';
import type { CalendarDay } from '../../engine/market/exchanges/underlying-calendar.ts';
import { type Column, dateColumn, proseColumn, tagColumn, textColumn } from './column.ts';

const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];

const SOURCES: Record<CalendarDay['source'], string> = {
  'built-in': 'Built in',
  imported: 'Imported list',
  exchange: 'Edit, whole exchange',
  underlying: 'Edit, this underlying',
};

const DISAGREEMENTS = {
  'close-on-holiday': 'A close on a holiday: not used',
  'no-close': 'No close on a trading day',
};

function dayColumns<Row extends { date: IsoDate }>(): Column<Row>[] {
  return [
    dateColumn('Date', ({ date }) => date),
    textColumn('Day', ({ date }) => WEEKDAYS[new Date(date).getUTCDay()]),
  ];
}

export const CALENDAR_COLUMNS: Column<CalendarDay>[] = [
  ...dayColumns(),
  tagColumn('Market', ({ isClosed }) =>
    isClosed ? { value: 'Closed', tone: 'neutral' } : { value: 'Open', tone: 'info' },
  ),
  textColumn('Source', ({ source }) => SOURCES[source]),
  proseColumn('Reason', ({ reason }) => reason),
];

export const DISAGREEMENT_COLUMNS: Column<{ date: IsoDate; kind: keyof typeof DISAGREEMENTS }>[] = [
  ...dayColumns(),
  proseColumn('The spot history has', ({ kind }) => DISAGREEMENTS[kind]),
];
