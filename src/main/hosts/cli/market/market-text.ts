import { formatCount, formatFixed, formatMoment, formatNumber, formatPercent } from '../../../../common/format.ts';
import { ARBITRAGE_LABELS, DROP_LABELS, regionText } from '../../../../presentation/market-words.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { type Column, renderTable } from '../output/terminal.ts';

type Days = OperationOutput<'market.days'>;
type Day = OperationOutput<'market.day'>;

const MOST_MOVES = 20;
const EXPIRY: Column<{ expiry?: string }> = { title: 'Expiry', cell: ({ expiry }) => expiry ?? '' };
const STRIKE = figure<{ strike?: number }>('Strike', ({ strike }) => formatFixed(strike, 2));

function figure<Row>(title: string, cell: (row: Row) => string): Column<Row> {
  return { title, cell, align: 'right' };
}

export function underlyingsText(days: Days): string {
  if (days.length === 0) return 'The workspace has no market data. Run "plumbline import" or "plumbline sample".';
  return renderTable<Days>(
    [
      { title: 'Underlying', cell: ([first]) => first.underlying },
      figure('Days', (own) => formatFixed(own.length, 0)),
      { title: 'First', cell: ([first]) => first.date },
      { title: 'Last', cell: (own) => own[own.length - 1].date },
      figure('With warnings', (own) => formatFixed(own.filter((day) => day.warnings > 0).length, 0)),
      { title: '', cell: (own) => (own.some((day) => day.synthetic) ? 'synthetic' : '') },
    ],
    [...Map.groupBy(days, (day) => day.underlying).values()],
  );
}

export function daysText(days: Days): string {
  return renderTable<Days[number]>(
    [
      { title: 'Date', cell: ({ date }) => date },
      figure('Version', ({ version }) => String(version)),
      figure('Spot', ({ spot }) => formatFixed(spot, 2)),
      figure('3-month vol', ({ atmVol }) => formatPercent(atmVol)),
      figure('Expiries', ({ expiries }) => String(expiries)),
      figure('Quotes', ({ quotes }) => formatFixed(quotes, 0)),
      figure('Warnings', ({ warnings }) => String(warnings)),
      { title: '', cell: ({ synthetic }) => (synthetic ? 'synthetic' : '') },
    ],
    days,
  );
}

export function dayText(day: Day): string {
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
    `\n${expiriesText(day)}\n`,
    ...findings.map(({ severity, message }) => `${severity === 'warning' ? 'Warning' : 'Note'}: ${message}`),
    ...(findings.length === 0 ? ['No arbitrage or other fault was found.'] : []),
    `\n${history.join('\n')}`,
  ].join('\n');
}

function expiriesText({ expiries }: Day): string {
  return renderTable<Day['expiries'][number]>(
    [
      EXPIRY,
      figure('Years', ({ years }) => formatFixed(years, 3)),
      figure('Forward', ({ forward }) => formatFixed(forward, 2)),
      figure('Discount', ({ discount }) => formatFixed(discount, 5)),
      figure('Rate', ({ zeroRate }) => formatPercent(zeroRate)),
      figure('Yield', ({ dividendYield }) => formatPercent(dividendYield)),
      figure('ATM vol', ({ atmVol }) => formatPercent(atmVol)),
      figure('Quotes', ({ quotes }) => String(quotes)),
      figure('In region', ({ quotesInRegion }) => String(quotesInRegion)),
    ],
    expiries,
  );
}

/** The longer lists, by the flag that asks for each. */
export const DAY_LISTS = {
  surface: ({ volGrid, expiries }: Day): string =>
    renderTable<{ expiry: string; vols: (number | null)[] }>(
      [
        EXPIRY,
        ...volGrid.moneyness.map((ratio, at) =>
          figure<{ vols: (number | null)[] }>(formatPercent(ratio, 1), ({ vols }) => formatPercent(vols[at], 1)),
        ),
      ],
      expiries.map(({ expiry }, at) => ({ expiry, vols: volGrid.vols[at] })),
    ),
  quotes: ({ quotes }: Day): string =>
    renderTable<Day['quotes'][number]>(
      [
        EXPIRY,
        STRIKE,
        figure('Bid', ({ bidVol }) => formatPercent(bidVol)),
        figure('Vol', ({ impliedVol }) => formatPercent(impliedVol)),
        figure('Ask', ({ askVol }) => formatPercent(askVol)),
        { title: 'Region', cell: regionText },
      ],
      quotes,
    ),
  arbitrage: ({ arbitrage }: Day): string =>
    renderTable<Day['arbitrage'][number]>(
      [
        { title: 'Arbitrage', cell: ({ kind }) => ARBITRAGE_LABELS[kind] },
        EXPIRY,
        STRIKE,
        figure('Gain at mids', ({ gain }) => formatFixed(gain, 4)),
        figure('After spreads', ({ gainAfterSpreads }) => formatFixed(gainAfterSpreads, 4)),
      ],
      arbitrage,
    ),
  dropped: ({ dropped }: Day): string =>
    renderTable<Day['dropped'][number]>(
      [
        { title: 'File', cell: ({ file }) => file },
        figure('Row', ({ row }) => String(row)),
        EXPIRY,
        STRIKE,
        { title: 'Type', cell: ({ optionType }) => optionType ?? '' },
        { title: 'Why it was dropped', cell: ({ reason }) => reason },
      ],
      dropped,
    ),
};

export function smoothingText({ finding, moves }: OperationOutput<'market.smoothing'>): string {
  if (moves.length === 0) return finding.message;
  const table = renderTable<(typeof moves)[number]>(
    [
      EXPIRY,
      STRIKE,
      figure('Raw', ({ rawVol }) => formatPercent(rawVol)),
      figure('Smoothed', ({ smoothedVol }) => formatPercent(smoothedVol)),
      figure('Move, vol points', ({ rawVol, smoothedVol }) => formatFixed(100 * (smoothedVol - rawVol), 2)),
      { title: '', cell: ({ outsideSpread }) => (outsideSpread ? 'outside the spread' : '') },
    ],
    moves.slice(0, MOST_MOVES),
  );
  const rest = moves.length > MOST_MOVES ? `\nThese are the ${MOST_MOVES} largest; --json has them all.` : '';
  return `${finding.message}\n\n${table}${rest}`;
}
