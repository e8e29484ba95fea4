// The two bases of a verdict, the two prices of a cell, and how a cell counts.

import { formatFixed, formatPercent } from '../common/format.ts';
import { functionalName } from '../common/functional-names.ts';
import type { Cell } from '../engine/calibration/cell.ts';
import type { Assessment, MarketAssessment, Valuation } from '../engine/risk/assessment.ts';
import type { Basis } from '../engine/risk/policy/policy.ts';
import { isPassedOver, variesCorrelation } from '../engine/risk/summary.ts';
import type { CellAdmission } from '../engine/risk/verdict/admission.ts';
import { GLOSSARY, type GlossaryEntry } from './risk-glossary.ts';

export type PriceKind = 'fitted' | 'anchored';

export const PRICE_KINDS: Record<PriceKind, GlossaryEntry> = {
  anchored: { label: 'Anchored', hint: 'Each cell’s price with its miss on the market’s vanillas taken out.' },
  fitted: { label: 'As fitted', hint: 'Each cell’s own price, with its miss on the market’s vanillas left in.' },
};

/** To head a table of them. */
export const PRICE_TITLES: Record<PriceKind, string> = { anchored: 'Anchored prices', fitted: 'Prices as fitted' };

interface BasisWords extends GlossaryEntry {
  /** Those that it judges on. */
  prices: PriceKind;
  range: GlossaryEntry;
  independent: GlossaryEntry;
}

export const BASIS_WORDS: Record<Basis, BasisWords> = {
  market: {
    label: 'Market basis',
    hint: 'Verdicts and reserves rest on prices anchored to the market, and allow for the quotes’ bid and ask.',
    prices: 'anchored',
    range: GLOSSARY.marketRange,
    independent: {
      label: GLOSSARY.independent.label,
      hint: 'The mean of the middle half of the anchored prices that count, or the reference cell that the policy names. A European or a digital has its price on the market surface.',
    },
  },
  fitted: {
    label: 'Fitted basis',
    hint: 'Verdicts and reserves rest on the models’ prices as fitted, so their misses on the quotes count as model risk.',
    prices: 'fitted',
    range: GLOSSARY.fittedRange,
    independent: {
      label: GLOSSARY.independent.label,
      hint: 'The median of the prices as fitted that count, or the reference cell that the policy names.',
    },
  },
};

export function basisOf({ spread }: Valuation): Basis {
  return spread ? 'market' : 'fitted';
}

/** In lower case. Empty for a cell that counts in full. */
export function standingText({ admitted, share, scenario }: CellAdmission & Pick<Cell, 'scenario'>): string {
  if (admitted) return '';
  if (scenario) return variesCorrelation({ scenario }) ? 'other correlation' : 'extrapolation';
  return share === undefined ? 'left out' : `counts in part, ${formatPercent(share, 0)}`;
}

/** The reason as a whole statement. That of a cell that counts in part says so already. */
export function standingReason({ admitted, share, reason, scenario }: CellAdmission & Pick<Cell, 'scenario'>): string {
  if (reason === null) return '';
  return admitted || scenario || share !== undefined ? reason : `Left out. ${reason}`;
}

export function isLeftOut({ admitted, share }: CellAdmission): boolean {
  return !admitted && share === undefined;
}

export const MODEL_STANDINGS = {
  counts: 'Counts',
  'in-part': 'Counts in part',
  'some-trades': 'Not for all trades',
  'left-out': 'Left out',
};

export interface ModelStanding {
  model: string;
  /** Its smallest error in vol. */
  error: number | null;
  standing: keyof typeof MODEL_STANDINGS;
  /** The weightiest reason why a cell of it does not count in full. */
  reason: string | null;
}

/** An underlying that only baskets or quantos use is left to their groups. */
export function groupsWithTrades({
  markets,
  joints,
}: Pick<Assessment, 'markets' | 'joints'>): { title: string; market: MarketAssessment }[] {
  const own = markets.filter(({ standings }) => standings.length > 0 || joints.length === 0);
  return [
    ...own.map((market) => ({ title: `${market.underlying} at ${formatFixed(market.spot, 2)}`, market })),
    ...joints.map((market) => ({ title: market.underlying, market })),
  ];
}

/** How each model counts over all the trades of one underlying. */
export function modelStandings(
  { admission, standings }: Pick<MarketAssessment, 'admission' | 'standings'>,
  cells: readonly Cell[],
): ModelStanding[] {
  const ways = standings.length > 0 ? standings : [admission.cells];
  return admission.models.map(({ model, error }) => {
    const own = ways.map((way) =>
      way.filter((_, at) => cells[at].model === model && !cells[at].scenario && !isPassedOver(way[at])),
    );
    const all = own.flat();
    const [weakest] = all.filter(({ admitted }) => !admitted).sort((a, b) => (a.share ?? 0) - (b.share ?? 0));
    if (!weakest) return { model, error, standing: 'counts', reason: null };
    // What holds for one of a model's cells must not read as if it held for all.
    const way = ways.find((each) => each.includes(weakest)) ?? [];
    const isShared = own[ways.indexOf(way)].every(({ admitted }) => !admitted);
    const reason = isShared
      ? weakest.reason
      : `Fitted by ${functionalName(cells[way.indexOf(weakest)].functional)} error: ${weakest.reason}`;
    if (all.every(isLeftOut)) return { model, error, standing: 'left-out', reason };
    return { model, error, standing: own.some((way) => way.every(isLeftOut)) ? 'some-trades' : 'in-part', reason };
  });
}
