import { formatCount, formatFixed, formatMoment, formatNumber, formatPercent } from '../../../../common/format.ts';
import { DROP_LABELS } from '../../../../presentation/market-words.ts';
import { countColumn, percentColumn, textColumn } from '../../../../presentation/tables/column.ts';
import {
  ARBITRAGE_COLUMNS,
  DAY_COLUMNS,
  DROPPED_COLUMNS,
  EXPIRY_COLUMN,
  EXPIRY_REGION_COLUMNS,
  QUOTE_COLUMNS,
  SMOOTHING_COLUMNS,
} from '../../../../presentation/tables/market.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { renderTable } from '../output/terminal.ts';

type Days = OperationOutput<'market.days'>;
type ShownDay = OperationOutput<'market.day'>;

const MOST_MOVES = 20;

export function underlyingsText(days: Days): string {
  if (days.length === 0) return 'The workspace has no market data. Run "plumbline import" or "plumbline sample".';
  return renderTable<Days>(
    [
      textColumn('Underlying', ([first]) => first.underlying),
      countColumn('Days', (own) => own.length),
      textColumn('First', ([first]) => first.date),
      textColumn('Last', (own) => own[own.length - 1].date),
      countColumn('With warnings', (own) => own.filter((day) => day.warnings > 0).length),
      textColumn('', (own) => (own.some((day) => day.synthetic) ? 'synthetic' : '')),
    ],
    [...Map.groupBy(days, (day) => day.underlying).values()],
  );
}

export function daysText(days: Days): string {
  return renderTable<Days[number]>([...DAY_COLUMNS, textColumn('', (day) => (day.synthetic ? 'synthetic' : ''))], days);
}

export function findingText({ severity, message }: ShownDay['findings'][number]): string {
  return `${severity === 'warning' ? 'Warning' : 'Note'}: ${message}`;
}

export function dayText(day: ShownDay): string {
  const { underlying, date, version, versions, synthetic, spot, quotes, region, findings, dropped } = day;
  const inside = formatFixed(quotes.filter((quote) => quote.inRegion).length, 0);
  const drops = [...Map.groupBy(dropped, ({ kind }) => kind)].map(
    ([kind, own]) => `${formatFixed(own.length, 0)} ${DROP_LABELS[kind].toLowerCase()}`,
  );
  const history = versions.map(({ version: number, importedAt, sources }) => {
    const files = sources.map(({ name, sha256 }) => `\n  ${sha256}  ${name}`).join('');
    return `Version ${number}, imported ${formatMoment(importedAt)}${files}`;
  });
  return [
    `${underlying} on ${date}, version ${version} of ${versions.length}${synthetic ? ' (synthetic data)' : ''}`,
    `Spot ${formatNumber(spot, 6)}. ${formatCount(quotes.length, 'quote')}, ${inside} in the region "${region.id}".`,
    ...region.notices,
    ...(drops.length > 0 ? [`Dropped at import: ${drops.join(', ')}.`] : []),
    `\n${renderTable(EXPIRY_REGION_COLUMNS, day.expiries)}\n`,
    ...findings.map(findingText),
    ...(findings.length === 0 ? ['No arbitrage or other fault was found.'] : []),
    `\n${history.join('\n')}`,
  ].join('\n');
}

/** The longer lists, by the flag that asks for each. */
export const DAY_LISTS = {
  surface: ({ volGrid, expiries }: ShownDay): string => {
    const rows = expiries.map(({ expiry }, at) => ({ expiry, vols: volGrid.vols[at] }));
    const strikes = volGrid.moneyness.map((ratio, at) =>
      percentColumn<(typeof rows)[number]>(formatPercent(ratio, 1), ({ vols }) => vols[at], 1),
    );
    return renderTable([EXPIRY_COLUMN, ...strikes], rows);
  },
  quotes: ({ quotes }: ShownDay): string => renderTable(QUOTE_COLUMNS, quotes),
  arbitrage: ({ arbitrage }: ShownDay): string => renderTable(ARBITRAGE_COLUMNS, arbitrage),
  dropped: ({ dropped }: ShownDay): string => renderTable(DROPPED_COLUMNS, dropped),
};

export function smoothingText({ finding, moves }: OperationOutput<'market.smoothing'>): string {
  if (moves.length === 0) return finding.message;
  const table = renderTable(SMOOTHING_COLUMNS, moves.slice(0, MOST_MOVES));
  const rest = moves.length > MOST_MOVES ? `\nThese are the ${MOST_MOVES} largest; --json has them all.` : '';
  return `${finding.message}\n\n${table}${rest}`;
}
