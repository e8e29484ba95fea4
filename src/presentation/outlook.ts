// A note's schedule and chances, and a swap's replicated variance, for the trade's screen and for the terminal.
import { formatCount, formatFixed, formatPercent } from '../common/format.ts';
import type { ObservationOutcome } from '../engine/products/resolution.ts';
import type { NoteOutlook, OutlookLine, RangedFigure } from '../engine/risk/outlook/note.ts';
import type { SwapOutlook } from '../engine/risk/outlook/swap.ts';
import type { GlossaryEntry } from './risk-glossary.ts';
import { type Column, dateColumn, percentColumn, serialColumn, textColumn } from './tables/column.ts';
import type { FigureGroup, FigureLine } from './trade-figures.ts';

export function outlookFigures(outlook: NoteOutlook | SwapOutlook): FigureGroup {
  return outlook.kind === 'note'
    ? { title: 'Outlook, in the models that price it', lines: noteLines(outlook) }
    : { title: 'The variance that the surface replicates', lines: swapLines(outlook) };
}

function noteLines({ expectedLife, earlyCallChance, lossChance }: NoteOutlook): FigureLine[] {
  const line = (term: GlossaryEntry, figure: RangedFigure | null, format: (value: number) => string): FigureLine[] => {
    if (!figure) return [];
    const [value, low, high] = [figure.value, figure.low, figure.high].map(format);
    return [{ ...term, text: low === high ? value : `${value} (${low} to ${high})` }];
  };
  const chance = (value: number): string => formatPercent(value, 1);
  const caveat = 'It is the chance that the market’s prices imply, and no forecast. Its range is in brackets.';
  return [
    ...line(
      { label: 'Expected life, in years', hint: 'From the valuation date to the repayment. Its range is in brackets.' },
      expectedLife,
      (years) => formatFixed(years, 2),
    ),
    ...line(
      { label: 'Chance of an early call', hint: `Before the last observation. ${caveat}` },
      earlyCallChance,
      chance,
    ),
    ...line(
      { label: 'Chance of a loss', hint: `That it repays less than its notional, whatever its coupons. ${caveat}` },
      lossChance,
      chance,
    ),
  ];
}

function swapLines(outlook: SwapOutlook): FigureLine[] {
  const { realisedVol, capVol, uncappedValue } = outlook;
  const lines = [
    {
      label: `Replicated vol, ${formatCount(outlook.returnsToCome, 'return')} to come`,
      hint: 'From strips of options on the market surface, and the drops on ex-dates. It needs no model, and allows for no cap or jump.',
      text: `${formatPercent(outlook.replicatedVol)}, a variance of ${formatFixed(outlook.replicatedVariance, 5)}`,
    },
    {
      label: 'From strikes beyond the quotes',
      hint: 'The share of the strip’s cost that rests on extrapolation.',
      text: formatPercent(outlook.shareBeyondQuotes, 1),
    },
    realisedVol !== null && {
      label: `Realised vol, ${formatCount(outlook.pastReturns, 'return')} so far`,
      hint: 'Up to and including the valuation day.',
      text: formatPercent(realisedVol),
    },
    realisedVol !== null && {
      label: 'Vol over the whole life',
      hint: 'The realised and the replicated variance, each weighed by its returns.',
      text: formatPercent(outlook.wholeLifeVol),
    },
    {
      label: 'Strike',
      hint: 'In vol.',
      text: formatPercent(outlook.strikeVol) + (capVol === null ? '' : `, capped at ${formatPercent(capVol)}`),
    },
    uncappedValue !== null && {
      label: 'An uncapped variance swap at that',
      hint: 'Its present value on the same strike. A cap, or payment on the vol, takes from it by as much as the vol itself may vary.',
      text: `${formatFixed(uncappedValue, 3)} vol points`,
    },
  ];
  return lines.filter((line) => line !== false);
}

const OUTCOMES: Record<ObservationOutcome, string> = {
  called: 'Called',
  coupon: 'Coupon',
  missed: 'No coupon',
  unknown: 'Not known',
};

function pastText({ past }: OutlookLine): string {
  if (!past) return '';
  const earned = past.earned
    ? `${past.outcome === 'called' ? ' with' : ''} ${formatPercent(past.earned).replace('.00', '')}`
    : '';
  return OUTCOMES[past.outcome] + earned + (past.performance === null ? '' : ` at ${formatPercent(past.performance)}`);
}

/** Without the columns that would be empty, or would repeat another. */
export function scheduleColumns(schedule: readonly OutlookLine[]): Column<OutlookLine>[] {
  const figures = [
    percentColumn<OutlookLine>(
      { label: 'Call at', hint: 'The call level, as a share of the start level.' },
      (line) => line.callLevel,
    ),
    percentColumn<OutlookLine>('Coupon', (line) => line.coupon),
    percentColumn<OutlookLine>(
      { label: 'From', hint: 'The lowest performance that earns the coupon.' },
      (line) => line.couponLevel,
    ),
    percentColumn<OutlookLine>(
      { label: 'Call chance', hint: 'That it is called here, and not before.' },
      (line) => line.callChance,
      1,
    ),
    percentColumn<OutlookLine>(
      { label: 'By then', hint: 'That it is called here or before.' },
      (line) => line.calledByChance,
      1,
    ),
  ];
  const isPaidLater = schedule.some(({ date, paymentDate }) => paymentDate !== date);
  return [
    serialColumn('No.', (line) => line.number),
    dateColumn('Observed', (line) => line.date),
    ...(isPaidLater ? [dateColumn<OutlookLine>('Paid', (line) => line.paymentDate)] : []),
    ...figures.filter((column) => schedule.some((line) => column.cell(line) !== null)),
    ...(schedule.some(({ past }) => past)
      ? [
          textColumn(
            { label: 'Outcome', hint: 'With the performance on that day, where its close is known.' },
            pastText,
          ),
        ]
      : []),
  ];
}
