import { formatCount, formatFixed, formatNumber } from '../../../../common/format.ts';
import { SERIES_LABELS } from '../../../../common/market-files.ts';
import { recordsText } from '../../../../presentation/record-words.ts';
import { countColumn, numberColumn, percentColumn, textColumn } from '../../../../presentation/tables/column.ts';
import { atmVolCell, IMPORTED_EXPIRY_COLUMNS } from '../../../../presentation/tables/market.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { renderTable, warn } from '../output/terminal.ts';

type ImportReceipt = OperationOutput<'import.market'>;
type ImportedDayReceipt = ImportReceipt['days'][number];

const DAYS_SHOWN = 20;
const REJECTIONS_SHOWN = 8;
const FINDINGS_SHOWN = 20;

export function importText({ days, series, records }: ImportReceipt): string {
  const news = (changed: number): string =>
    changed === 0 ? 'all already in the workspace' : `${formatFixed(changed, 0)} new or changed`;
  const lines = [
    ...series.map(
      ({ kind, underlying: name, rows, from, to, changed }) =>
        `${name}: ${formatCount(rows, SERIES_LABELS[kind])} from ${from} to ${to}, ${news(changed)}.`,
    ),
    ...records.map((each) => `${recordsText(each)}, ${news(each.changed)}.`),
  ];
  const surfaces = [...Map.groupBy(days, ({ underlying }) => underlying)].map(([underlying, own]) =>
    own.length === 1 ? dayText(underlying, own[0]) : daysText(underlying, own),
  );
  return [...lines, ...(surfaces.length > 0 ? [surfaces.join('\n\n')] : [])].join('\n');
}

function statusText({ status, version }: ImportedDayReceipt): string {
  return { new: 'new', corrected: `corrected: version ${version}`, unchanged: 'already in the workspace' }[status];
}

function dayText(underlying: string, day: ImportedDayReceipt): string {
  const heading =
    `${underlying}${day.synthetic ? ' (synthetic)' : ''} on ${day.date} (${statusText(day)}): spot ` +
    `${formatNumber(day.spot, 6)}, ${formatCount(day.quotes, 'quote')} used, ${formatFixed(day.dropped, 0)} not.`;
  return `${heading}\n\n${renderTable(IMPORTED_EXPIRY_COLUMNS, day.expiries)}`;
}

function daysText(underlying: string, days: readonly ImportedDayReceipt[]): string {
  const counts = [...Map.groupBy(days, ({ status }) => status)].map(
    ([status, same]) => `${formatFixed(same.length, 0)} ${status}`,
  );
  const heading =
    `${underlying}${days.some((day) => day.synthetic) ? ' (synthetic)' : ''}: ${formatCount(days.length, 'day')} ` +
    `from ${days[0].date} to ${days.at(-1)?.date} (${counts.join(', ')}).${days.length > DAYS_SHOWN ? ' The latest:' : ''}`;
  const table = renderTable<ImportedDayReceipt>(
    [
      textColumn('Date', ({ date }) => date),
      numberColumn('Spot', ({ spot }) => formatNumber(spot, 6)),
      countColumn('Expiries', ({ expiries }) => expiries.length),
      countColumn('Quotes', ({ quotes }) => quotes),
      percentColumn('Shortest ATM vol', ({ expiries }) => atmVolCell(expiries[0])),
      percentColumn('Longest ATM vol', ({ expiries }) => atmVolCell(expiries[expiries.length - 1])),
      textColumn('Status', statusText),
    ],
    days.slice(-DAYS_SHOWN),
  );
  return `${heading}\n\n${table}`;
}

/** Findings and rejected rows, a line for each kind with its first example, on standard error. */
export function warnOfImport({ days, notes, rejected }: Pick<ImportReceipt, 'days' | 'notes' | 'rejected'>): void {
  const said = new Set(notes.map(({ message }) => message));
  const isOfSeveral = days.some(({ underlying }) => underlying !== days[0].underlying);
  const hasDates = days.some(({ date }) => date !== days[0].date);
  const ofDays = days.flatMap(({ underlying, date, findings }) =>
    findings
      .filter(({ message }) => !said.has(message))
      .map((finding) => ({
        ...finding,
        underlying: isOfSeveral ? `${underlying}: ` : '',
        date: hasDates ? `${date}: ` : '',
      })),
  );
  const findings = [...notes.map((note) => ({ ...note, underlying: '', date: '' })), ...ofDays];
  // Each file that is left out is named.
  const kinds = Map.groupBy(findings, (each) =>
    each.kind === 'file-left-out' ? each : `${each.underlying}${each.kind} ${each.severity}`,
  );
  const shown = [...kinds.values()].filter(([{ severity }], at) => at < FINDINGS_SHOWN || severity === 'warning');
  for (const [{ severity, message, underlying, date }, ...others] of shown) {
    const more = others.length > 0 ? ` (and ${formatFixed(others.length, 0)} more like it)` : '';
    warn(`${severity === 'warning' ? 'warning' : 'note'}: ${underlying}${date}${message}${more}`);
  }
  const byCause = [...Map.groupBy(rejected, ({ reason }) => reason.replace(/[\d.]+/g, '')).values()];
  for (const [{ file, row, reason }, ...others] of byCause.slice(0, REJECTIONS_SHOWN)) {
    warn(
      `rejected: ${file}, row ${row}: ${reason}${others.length > 0 ? ` (and ${formatFixed(others.length, 0)} more like it)` : ''}`,
    );
  }
  if (byCause.length > REJECTIONS_SHOWN)
    warn(`rejected: ${formatFixed(rejected.length, 0)} in all; --json lists them.`);
}
