// How a day's market reads on screens and in the terminal.

import type { Exclusion } from '../engine/calibration/sample.ts';
import type { ArbitrageKind } from '../engine/market/arbitrage/arbitrage.ts';
import type { DropKind } from '../engine/market/quotes/raw-quote.ts';
import { EXCLUSIONS } from './calibration-format.ts';

export const ARBITRAGE_LABELS: Record<ArbitrageKind, string> = {
  bounds: 'Bounds',
  vertical: 'Vertical',
  butterfly: 'Butterfly',
  calendar: 'Calendar',
};

export const DROP_LABELS: Record<DropKind, string> = {
  unreadable: 'Unreadable',
  expired: 'Expired',
  'no-quote': 'No quote',
  crossed: 'Crossed',
  implausible: 'Implausible',
  'other-root': 'Other contract',
  duplicate: 'Duplicate',
  'out-of-bounds': 'Out of bounds',
  'too-wide': 'Too wide',
  outlier: 'Outlier',
  'in-the-money': 'In the money',
};

export function regionText({ inRegion, exclusion }: { inRegion: boolean; exclusion: Exclusion | null }): string {
  if (inRegion) return 'Inside';
  return exclusion ? EXCLUSIONS[exclusion] : 'Outside';
}
