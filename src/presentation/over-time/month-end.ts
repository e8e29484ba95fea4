// A month of signed runs, book by book.

import { formatCount, formatPercent, formatSome } from '../../common/format.ts';
import type { IsoDate } from '../../engine/market/dates.ts';
import type { Coverage, Money } from '../../engine/risk/assessment.ts';
import type { BarChart, LineChart } from '../charts/chart.ts';
import { amountIn, formatAmounts } from '../risk-format.ts';
import { GLOSSARY, type GlossaryEntry } from '../risk-glossary.ts';
import { STATUS_LABELS } from '../sign-off-words.ts';
import type { Column, Tone } from '../tables/column.ts';
import {
  countColumn,
  dateColumn,
  grouped,
  moneyColumn,
  onlyIn,
  percentColumn,
  proseColumn,
  tagColumn,
  textColumn,
} from '../tables/column.ts';
import { AGE, describeSettlement, OWNER, type RunStatus, type Settlement } from './exception-history.ts';

export interface SignedDay {
  date: IsoDate;
  runId: string;
  status: RunStatus;
  /** Under another workspace's register. */
  isSignedElsewhere: boolean;
  policyVersion: number;
  tradeCount: number;
  /** At the day's end, and since the signed run before it. */
  exceptions: Record<'open' | 'opened' | 'closed', number>;
  staleMarks: number;
  /** On the marks as given, and once the run's adjustments are made. */
  reserve: Money[];
  reserveAfterDecisions: Money[];
  coverage: Coverage;
}

/** One unbroken stretch of signed runs in which a trade was an exception. */
export interface MonthException {
  id: string;
  description: string;
  desk: string | null;
  owner: string | null;
  since: IsoDate;
  /** The first signed day on which it was none. Null while it is open. */
  closed: IsoDate | null;
  /** In trading days, up to that day or to the month's last signed one. */
  age: number;
  outcome: keyof typeof OUTCOMES;
  /** These four are of its last day as an exception. */
  runId: string;
  difference: number | null;
  currency: string | null;
  decision: Settlement | null;
}

/** Over the marks that were checked. Money above zero flatters the book. */
export interface DeskLean {
  desk: string;
  currency: string | null;
  /** Null where the desk has none in the last run. */
  closingDifference: number | null;
  /** Over the days on which it had any. */
  meanDifference: number;
  days: number;
  flatteringDays: number;
  /** Each trade once, by the side that its mark was on more often. */
  trades: Record<'all' | 'flattering' | 'understating', number>;
  /** Null unless those are too uneven for chance, by the policy's test. */
  lean: 'flatters' | 'understates' | null;
}

export interface BookMonth {
  /** Its latest. */
  name: string;
  synthetic: boolean;
  /** The last signed run before the month. */
  opening: Omit<SignedDay, 'exceptions'> | null;
  /** At least one, earliest first. */
  days: SignedDay[];
  counts: Record<'broughtForward' | 'opened' | 'closed' | 'open', number>;
  /** Those still open first, and then by age. */
  exceptions: MonthException[];
  desks: DeskLean[];
  /** The month's trading days so far that have no signed run, from the book's first. */
  unsignedDays: IsoDate[];
}

export interface LeftOutRun {
  runId: string;
  date: IsoDate;
  bookName: string;
  status: RunStatus;
  reason: string;
}

export interface MonthEnd {
  /** Such as 2026-06. */
  month: string;
  books: BookMonth[];
  /** The month's finished runs that do not count. */
  leftOut: LeftOutRun[];
}

const OUTCOMES = {
  open: 'Open',
  pass: 'Passes',
  review: 'Within the tolerance',
  unpriced: 'No longer checked',
  unmarked: 'No longer marked',
  gone: 'Left the book',
};

const LEANS = { flatters: 'Flatters', understates: 'Understates' };

export const MONTH_TITLES = {
  days: 'The signed runs',
  exceptions: 'Exceptions',
  desks: 'Each desk’s lean',
  leftOut: 'Runs that do not count',
  flow: 'Exceptions opened and closed, by day of the month',
  reserve: 'Reserve',
};

export const LEAN_HINT =
  'Differences above zero flatter the book. Each trade counts once, by the side that its mark was on more often, and a desk leans across its trades where those counts are too uneven for chance.';

export function monthName(month: string): string {
  return new Date(`${month}-01`).toLocaleDateString('en-GB', { month: 'long', year: 'numeric', timeZone: 'UTC' });
}

export interface MonthFigure extends GlossaryEntry {
  text: string;
  detail: string;
  tone?: Tone;
}

export function monthFigures({ opening, days, counts, exceptions, desks }: BookMonth): MonthFigure[] {
  const last = days[days.length - 1];
  const first = opening ?? days[0];
  const checked = ({ coverage }: Pick<SignedDay, 'coverage'>): string => formatPercent(1 - coverage.unchecked, 1);
  const since = (text: string): string[] => (first === last ? [] : [`${text} on ${first.date}`]);
  const [before, after] = [last.reserve, last.reserveAfterDecisions].map(formatAmounts);
  const oldest = exceptions.find(({ closed }) => closed === null);
  const leaning = desks.flatMap(({ desk, lean }) => (lean ? `${desk} ${lean}` : []));
  return [
    {
      label: `Exceptions open on ${last.date}`,
      hint: 'Those brought forward from the last signed run before the month, plus those opened, less those closed.',
      text: String(counts.open),
      detail: `${counts.broughtForward} brought forward, ${counts.opened} opened, ${counts.closed} closed${oldest?.age ? `; the oldest for ${formatCount(oldest.age, 'trading day')}` : ''}`,
      tone: counts.open > 0 ? 'bad' : 'good',
    },
    {
      label: 'Reserve',
      hint: 'Of the last signed run, on the marks as given.',
      text: before,
      detail: [...(after === before ? [] : [`${after} after decisions`]), ...since(formatAmounts(first.reserve))].join(
        '; ',
      ),
    },
    {
      label: 'Checked, by marked value',
      hint: 'Priced by us or checked against an outside price, in the last signed run.',
      text: checked(last),
      detail: [`${formatPercent(last.coverage.priced, 1)} priced by us`, ...since(checked(first))].join('; '),
      tone: last.coverage.unchecked > 0 ? 'warning' : undefined,
    },
    {
      label: 'Desks that lean across their trades',
      hint: LEAN_HINT,
      text: `${new Set(desks.filter(({ lean }) => lean).map(({ desk }) => desk)).size} of ${new Set(desks.map(({ desk }) => desk)).size}`,
      detail: formatSome([...new Set(leaning)]) || 'None beyond chance',
      tone: leaning.length > 0 ? 'warning' : undefined,
    },
  ];
}

/** What a reader must know before relying on a book's figures. */
export function monthCaveats({ opening, days, unsignedDays }: BookMonth): string[] {
  const unapproved = days.filter(({ status }) => status !== 'approved').map(({ date }) => date);
  const foreign = days.filter(({ isSignedElsewhere }) => isSignedElsewhere).map(({ date }) => date);
  const versions = [
    ...new Set([...(opening ? [opening] : []), ...days].map(({ policyVersion }) => String(policyVersion))),
  ];
  return [
    unapproved.length > 0 && `Prepared, but not yet approved: ${formatSome(unapproved)}.`,
    foreign.length > 0 && `Signed under another workspace’s register: ${formatSome(foreign)}.`,
    unsignedDays.length > 0 &&
      `No signed run on ${formatCount(unsignedDays.length, 'trading day')}: ${formatSome(unsignedDays)}.`,
    !opening && `The book has no signed run before ${days[0].date}, so that day’s exceptions count as opened.`,
    versions.length > 1 && `The runs are under policy versions ${formatSome(versions)}.`,
  ].filter((caveat) => caveat !== false);
}

export function alteredNotice({ leftOut }: MonthEnd): string | null {
  const altered = leftOut.filter(({ status }) => status === 'altered').map(({ runId }) => runId);
  if (altered.length === 0) return null;
  return `Altered after signing, and left out: ${formatSome(altered)}. Verify the workspace, and restore a backup.`;
}

function currenciesOf(days: readonly SignedDay[]): (string | null)[] {
  return [...new Set(days.flatMap(({ reserve }) => reserve.map(({ currency }) => currency)))];
}

export function dayColumns(days: readonly SignedDay[]): Column<SignedDay>[] {
  const reserves = currenciesOf(days).flatMap((currency) => {
    const unit = currency ? `, ${currency}` : '';
    return [
      moneyColumn<SignedDay>(`Reserve${unit}`, ({ reserve }) => amountIn(reserve, currency)),
      moneyColumn<SignedDay>(`After decisions${unit}`, (day) => amountIn(day.reserveAfterDecisions, currency)),
    ];
  });
  return [
    dateColumn('Date', ({ date }) => date),
    ...onlyIn<SignedDay>(['workbook', 'pdf'], [{ title: 'Run', format: 'code', cell: ({ runId }) => runId }]),
    textColumn('State', ({ status, runId }) => ({
      value: STATUS_LABELS[status],
      hint: runId,
      tone: status === 'approved' ? undefined : 'warning',
    })),
    countColumn('Trades', ({ tradeCount }) => tradeCount),
    ...grouped<SignedDay>('Exceptions', [
      countColumn('Opened', ({ exceptions }) => exceptions.opened),
      countColumn('Closed', ({ exceptions }) => exceptions.closed),
      countColumn('Open', ({ exceptions }) => exceptions.open),
    ]),
    countColumn('Stale marks', ({ staleMarks }) => staleMarks),
    ...reserves,
    ...grouped<SignedDay>('Coverage', [
      percentColumn('Priced by us', ({ coverage }) => coverage.priced, 1),
      percentColumn('Outside price', ({ coverage }) => coverage.external, 1),
      percentColumn('Unchecked', ({ coverage }) => coverage.unchecked, 1),
    ]),
  ];
}

export const MONTH_EXCEPTION_COLUMNS: Column<MonthException>[] = [
  textColumn('Trade', ({ id, description }) => ({ value: id, hint: description })),
  ...onlyIn<MonthException>('workbook', [textColumn('Terms', ({ description }) => description)]),
  textColumn('Desk', ({ desk }) => desk),
  textColumn(OWNER, ({ owner }) => owner),
  dateColumn('Since', ({ since }) => since),
  dateColumn('Closed', ({ closed }) => closed),
  countColumn(AGE, ({ age }) => age),
  tagColumn('Outcome', ({ outcome }) => ({
    value: OUTCOMES[outcome],
    tone: outcome === 'open' ? 'bad' : outcome === 'unpriced' || outcome === 'unmarked' ? 'warning' : 'neutral',
  })),
  moneyColumn({ ...GLOSSARY.difference, label: 'Last difference' }, ({ difference, currency }) => ({
    value: difference,
    currency,
  })),
  ...onlyIn<MonthException>('workbook', [textColumn('Currency', ({ currency }) => currency)]),
  proseColumn('Last decision', ({ decision }) => decision && `${describeSettlement(decision)}: ${decision.comment}`),
];

export const DESK_LEAN_COLUMNS: Column<DeskLean>[] = [
  textColumn('Desk', ({ desk }) => desk),
  textColumn('In money', ({ meanDifference, trades }) => {
    if (trades.flattering + trades.understating === 0) return 'Neither way';
    return LEANS[meanDifference > 0 ? 'flatters' : 'understates'];
  }),
  tagColumn('Across its trades', ({ lean }) =>
    lean ? { value: LEANS[lean], tone: 'warning' } : { value: 'Within chance', tone: 'neutral' },
  ),
  textColumn('Currency', ({ currency }) => currency),
  moneyColumn('Mean difference', ({ meanDifference }) => meanDifference),
  moneyColumn('Last difference', ({ closingDifference }) => closingDifference),
  countColumn('Days', ({ days }) => days),
  countColumn('Days above zero', ({ flatteringDays }) => flatteringDays),
  countColumn('Trades', ({ trades }) => trades.all),
  countColumn('That flatter', ({ trades }) => trades.flattering),
  countColumn('That understate', ({ trades }) => trades.understating),
];

const lastDayOf = ({ days }: BookMonth): SignedDay => days[days.length - 1];

export const BOOK_COLUMNS: Column<BookMonth>[] = [
  textColumn('Book', ({ name }) => name),
  countColumn('Signed runs', ({ days }) => days.length),
  dateColumn('Last', (book) => lastDayOf(book).date),
  ...grouped<BookMonth>('Exceptions', [
    countColumn('Brought forward', ({ counts }) => counts.broughtForward),
    countColumn('Opened', ({ counts }) => counts.opened),
    countColumn('Closed', ({ counts }) => counts.closed),
    countColumn('Open', ({ counts }) => counts.open),
  ]),
  textColumn('Reserve', (book) => formatAmounts(lastDayOf(book).reserve)),
  percentColumn('Unchecked', (book) => lastDayOf(book).coverage.unchecked, 1),
];

export const LEFT_OUT_COLUMNS: Column<LeftOutRun>[] = [
  dateColumn('Date', ({ date }) => date),
  { title: 'Run', format: 'code', cell: ({ runId }) => runId },
  textColumn('Book', ({ bookName }) => bookName),
  proseColumn('Why', ({ reason, status }) => ({ value: reason, tone: status === 'altered' ? 'bad' : undefined })),
];

export function flowChart({ days }: BookMonth): BarChart {
  return {
    kind: 'bars',
    categories: days.map(({ date }) => String(Number(date.slice(8)))),
    value: { label: 'Exceptions', isCount: true },
    stacked: true,
    series: [
      { name: 'Open from before', values: days.map(({ exceptions: { open, opened } }) => open - opened) },
      { name: 'Opened', values: days.map(({ exceptions }) => exceptions.opened) },
      { name: 'Closed', values: days.map(({ exceptions }) => -exceptions.closed) },
    ],
  };
}

export function reserveChart({ days }: BookMonth): LineChart {
  const currencies = currenciesOf(days);
  const series = currencies.flatMap((currency) =>
    (['reserve', 'reserveAfterDecisions'] as const).map((figure) => ({
      name: `${figure === 'reserve' ? 'As marked' : 'After decisions'}${currencies.length > 1 ? `, ${currency}` : ''}`,
      points: days.map((day): [IsoDate, number | null] => [day.date, amountIn(day[figure], currency)]),
    })),
  );
  return {
    kind: 'lines',
    x: 'date',
    y: { label: (currencies.length === 1 && currencies[0]) || 'Money', fromZero: true },
    series,
  };
}
