import { formatCount, formatSome } from '../common/format.ts';

interface CalendarFacts {
  underlying: string;
  exchange: { label: string } | null;
  importedYears: readonly number[];
  edits: number;
}

export function describeCalendar({ underlying, exchange, importedYears, edits }: CalendarFacts): string {
  const lists = importedYears.length > 0 ? [`imported holidays for ${formatSome(importedYears.map(String), 6)}`] : [];
  const own = [...lists, ...(edits > 0 ? [formatCount(edits, 'edited day')] : [])].join(' and ');
  if (exchange) return `${underlying} follows the ${exchange.label} calendar${own && `, with ${own}`}.`;
  if (own) return `${underlying} has no exchange: its calendar is ${own}.`;
  return `${underlying} has no calendar: past holidays are guessed from gaps in its closes, and every weekday to come is open.`;
}
