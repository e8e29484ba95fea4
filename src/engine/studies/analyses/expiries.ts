import type { IsoDate } from '../../market/dates.ts';
import { mean } from '../../math/statistics.ts';
import { absolute, largest, over, quotients } from '../figures.ts';
import { cellEntry, type DayMark, entry, type Figure, type StudyFinding, table } from '../findings.ts';
import { errorFormat } from '../labels.ts';
import { chartGroup, lineChart } from '../plots.ts';
import type { NamedCell, StudyData } from '../study-data.ts';
import { pricesByDay, pricesPerNotional } from './prices.ts';

/** The days on which an expiry enters or leaves the fitted region. Surfaces quoted by tenor have none. */
export function expiryEvents({ days }: StudyData): DayMark[] {
  return days.flatMap(({ date, previousDate, sample }, index) => {
    const before = days[index - 1]?.date === previousDate ? days[index - 1].sample : null;
    if (!before || !sample) return [];
    const left = before.expiries.filter((expiry) => !sample.expiries.includes(expiry));
    const entered = sample.expiries.filter((expiry) => !before.expiries.includes(expiry));
    const isByTenor = 2 * left.length > before.expiries.length && entered.length >= left.length;
    const changes = [...left.map((expiry) => `${expiry} leaves`), ...entered.map((expiry) => `${expiry} enters`)];
    return isByTenor || changes.length === 0 ? [] : [{ date, label: changes.join(', ') }];
  });
}

interface Quantity {
  name: string;
  byDay(cell: NamedCell): Figure[];
}

/** Detlefsen and Härdle, "Calibration design", table 1 and figures 2 and 3. */
export function expiryFindings(data: StudyData): StudyFinding[] {
  const events = expiryEvents(data);
  const marked = 'A dashed line marks each day on which an expiry enters or leaves the region.';
  const ownErrors = data.series((cell) => data.errors(cell, cell.functional));
  const format = errorFormat(data.cells[0].functional);
  const prices = pricesByDay(data, events);
  return [
    chartGroup('own-errors', 'Errors by day', `Each cell under its own functional. ${marked}`, [
      lineChart('Minimised error', format, data.dates, ownErrors, events),
    ]),
    { ...prices, id: 'marked-prices', title: 'Prices by day', note: `${prices.note} ${marked}` },
    ...jumpTables(data, events),
  ];
}

function quantitiesOf(data: StudyData): Quantity[] {
  const onEveryDay = (priced: Figure[]): Figure[] => {
    const byDate = new Map(data.pricedDates.map((date, index) => [date, priced[index]]));
    return data.dates.map((date) => byDate.get(date) ?? null);
  };
  return [
    { name: 'Minimised error', byDay: (cell) => data.errors(cell, cell.functional) },
    ...data.definition.products.map(({ id }, product) => ({
      name: id,
      byDay: (cell: NamedCell) => onEveryDay(pricesPerNotional(data, cell, product)),
    })),
  ];
}

function jumpTables(data: StudyData, events: DayMark[]): StudyFinding[] {
  const eventDates = new Set<IsoDate>(events.map(({ date }) => date));
  const relativeChanges = (values: Figure[]): Figure[] => quotients(data.changes(values), [null, ...values]);
  const quantities = quantitiesOf(data).map(({ name, byDay }) => ({
    name,
    byCell: data.cells.map((cell) => relativeChanges(byDay(cell))),
  }));
  const summary = quantities.flatMap(({ name, byCell }) =>
    data.cells.map((cell) => {
      const sizes = (isEvent: boolean): Figure[] =>
        absolute(byCell[cell.index]).filter((_, index) => eventDates.has(data.dates[index]) === isEvent);
      return [
        entry('quantity', 'Change in', name),
        cellEntry(cell.label),
        entry('onMarkedDays', 'Marked days', over(sizes(true), mean), 'percent'),
        entry('largestOnMarkedDays', 'Largest', over(sizes(true), largest), 'percent'),
        entry('onOtherDays', 'Other days', over(sizes(false), mean), 'percent'),
      ];
    }),
  );
  const eventRows = events.flatMap(({ date, label }) =>
    quantities.map(({ name, byCell }) => [
      entry('date', 'Date', date),
      entry('event', 'Expiry', label),
      entry('quantity', 'Change in', name),
      ...data.cells.map(({ label, index }) => entry(label, label, byCell[index][data.dates.indexOf(date)], 'percent')),
    ]),
  );
  const noEvent =
    events.length === 0 ? ' No expiry enters or leaves in this period; surfaces quoted by tenor never roll.' : '';
  return [
    table(
      'jumps',
      'Day-to-day changes on marked and other days',
      `The mean size of the relative change from the previous study day.${noEvent}`,
      summary,
    ),
    table(
      'expiry-events',
      'Days on which an expiry enters or leaves',
      'The relative change from the previous study day. The market’s own move is in it too.',
      eventRows,
    ),
  ];
}
