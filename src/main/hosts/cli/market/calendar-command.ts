import { Command, Option } from 'commander';
import { formatCount } from '../../../../common/format.ts';
import { InputError } from '../../../../engine/errors.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { exchanges } from '../../../../engine/market/exchanges/index.ts';
import { yearOf } from '../../../../engine/market/exchanges/underlying-calendar.ts';
import { describeCalendar } from '../../../../presentation/calendar-words.ts';
import { CALENDAR_COLUMNS, DISAGREEMENT_COLUMNS } from '../../../../presentation/tables/calendar.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { action, type Cli } from '../action.ts';
import { dateFlag, integerFlag, textFlag } from '../input/flag-values.ts';
import { renderTable, wrapped } from '../output/terminal.ts';

interface CalendarFlags {
  underlying?: string;
  year?: number;
  exchange?: string;
  close?: IsoDate[];
  open?: IsoDate[];
  restore?: IsoDate[];
  wholeExchange?: boolean;
  reason?: string;
}

const MOST_DISAGREEMENTS_SHOWN = 20;

export function calendarCommand(): Command {
  const exchange = new Option('--exchange <name>', 'choose its exchange; auto goes by its name');
  return new Command('calendar')
    .description("show or change an underlying's holiday calendar")
    .option('--underlying <name>', 'the underlying (default: list the calendars of all)', textFlag)
    .option('--year <year>', 'the year to show (default: that of its latest surface)', integerFlag(1000, 9999))
    .addOption(exchange.choices([...exchanges.ids, 'none', 'auto']))
    .option('--close <dates>', 'make these days holidays', datesFlag)
    .option('--open <dates>', 'make these days trading days', datesFlag)
    .option('--restore <dates>', 'take back the edits of these days', datesFlag)
    .option('--whole-exchange', 'close or open them for every underlying on its exchange')
    .option('--reason <text>', 'why they are closed or opened')
    .action(action(calendar));
}

function datesFlag(text: string, earlier: IsoDate[] = []): IsoDate[] {
  return [...earlier, ...text.split(',').map((date) => dateFlag(date.trim()))];
}

async function calendar(cli: Cli, flags: CalendarFlags): Promise<void> {
  const { underlying, year, wholeExchange, ...change } = flags;
  if (underlying === undefined) {
    if (Object.keys(flags).length > 0) throw new InputError('Give --underlying.');
    const calendars = await cli.call('calendar.list', {});
    const lines = calendars.map((each) => wrapped(describeCalendar(each)));
    cli.output({ calendars }, () => lines.join('\n') || 'The workspace has no market data.');
    return;
  }
  if ((wholeExchange || change.reason) && !change.close && !change.open) {
    throw new InputError('--whole-exchange and --reason go with --close or --open.');
  }
  const scope = wholeExchange ? 'exchange' : 'underlying';
  const isChange = Object.keys(change).length > 0;
  const { changes } = isChange ? await cli.call('calendar.change', { underlying, scope, ...change }) : { changes: [] };
  const [edited] = change.close ?? change.open ?? change.restore ?? [];
  const view = await cli.call('calendar.show', { underlying, year: year ?? (edited ? yearOf(edited) : undefined) });
  const outcome = changes.map((line) => wrapped(`${line}.`)).join('\n') || 'The calendar was so already.';
  cli.output({ ...view, changes }, () => [...(isChange ? [outcome] : []), ...calendarText(view)].join('\n\n'));
}

function calendarText(view: OperationOutput<'calendar.show'>): string[] {
  const { days, year, disagreements, closes } = view;
  const holidays = days.length > 0 ? renderTable(CALENDAR_COLUMNS, days) : `It has no holidays in ${year}.`;
  const parts = [wrapped(describeCalendar(view)), holidays];
  if (closes < 2) return parts;
  const history = `The spot history of ${formatCount(closes, 'close')}`;
  if (disagreements.length === 0) return [...parts, `${history} agrees with the calendar on every day.`];
  const latest = disagreements.slice(0, MOST_DISAGREEMENTS_SHOWN);
  const rest = latest.length < disagreements.length ? ' These are the latest; --json has all.' : '';
  const heading = `${history} disagrees with the calendar on ${formatCount(disagreements.length, 'day')}.${rest}`;
  return [...parts, wrapped(heading), renderTable(DISAGREEMENT_COLUMNS, latest)];
}
