import type { Compounding, RateQuote } from '../../../../engine/market/curve.ts';
import { headerWords } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { placeOf, type SheetCell } from '../../table/sheet.ts';
import { type DataTable, type TableReading, titlesOf } from '../table.ts';

export interface RateBasis extends Pick<RateQuote, 'kind' | 'compounding'> {
  /** A bill's yield as a bond's: simple up to half a year, and compounded at the half year beyond it. */
  isBondEquivalent?: boolean;
}

/** As `headerWords` spells them, which is without accents and without the voicing marks of kana. */
const BASES: [RegExp, RateBasis][] = [
  [/\b(?:discount factors?|df)\b/, { kind: 'discount-factor', compounding: 'continuous' }],
  [
    /\b(?:zero|spot ?(?:rate|curve|yield)|zc(?:\b|rate|yield|curve)|nullkupon)|即期|零息|セロ(?:レート|クーホン)|スホットレート/,
    { kind: 'zero', compounding: 'continuous' },
  ],
  [
    /\b(?:(?:coupon|bond) equiv|investment (?:rate|yield)|bey\b)/,
    { kind: 'zero', compounding: 'semiannual', isBondEquivalent: true },
  ],
  [/\b(?:bank discount|discount basis)|\bdtb\d/, { kind: 'bill-discount', compounding: 'simple' }],
  [/\b(?:swaps?|irs|ois)\b/, { kind: 'par', compounding: 'annual' }],
  [/\b(?:par|bonds?|treasury|cmt)\b|\bdgs\d/, { kind: 'par', compounding: 'semiannual' }],
  [/\b(?:depo|cash|money|mm\b|libor|euribor)/, { kind: 'deposit', compounding: 'simple' }],
];

export function basisNamedIn(words: string): RateBasis | undefined {
  return BASES.find(([pattern]) => pattern.test(words))?.[1];
}

export function compoundingOf(text: string): Compounding | undefined {
  const words = headerWords(text).replace(/semi annual/, 'semiannual');
  return (['continuous', 'semiannual', 'quarterly', 'simple', 'annual'] as const).find((name) =>
    new RegExp(`\\b${name}(?:ly)?\\b`).test(words),
  );
}

export function rateQuote(years: number, value: number, { kind, compounding, isBondEquivalent }: RateBasis): RateQuote {
  return { years, value, kind, compounding: isBondEquivalent && years <= 0.5 ? 'simple' : compounding };
}

/**
 * From the user, else from the nearest text that says: the row's own kind of rate, the column's heading, the title, the
 * sheet's name, the file's. A heading that says zero rates beats the row too, which then only names the instrument.
 */
export function rateBasisOf(
  { options, table, note }: TableReading,
  header: SheetCell,
  rowKind: SheetCell = null,
): RateBasis {
  const place = placeOf(table.sheet);
  const own = [
    { source: 'the row', words: headerWords(rowKind) },
    { source: 'the heading', words: headerWords(header) },
  ];
  if (basisNamedIn(own[1].words)?.kind === 'zero') own.reverse();
  const texts = [...own, ...titlesOf(table)];
  const said = texts.flatMap(({ source, words }, at) => {
    const basis = basisNamedIn(words);
    // Figures that were read as rates are no discount factors, whatever else the file holds.
    return basis && (basis.kind !== 'discount-factor' || at < own.length) ? { source, basis } : [];
  });
  if (isFittedGrid(table) && said[0]?.source === "the file's name") {
    said.unshift({ source: 'a grid of year fractions', basis: { kind: 'zero', compounding: 'continuous' } });
  }
  const named = said[0]?.basis;
  const kind = options.curveKind ?? named?.kind ?? 'zero';
  const usual: RateBasis =
    named?.kind === kind ? named : { kind, compounding: kind === 'par' ? 'semiannual' : 'continuous' };
  const compounding = options.compounding ?? texts.flatMap(({ words }) => compoundingOf(words) ?? [])[0];
  const basis = compounding ? { kind, compounding } : usual;
  const rival =
    options.curveKind || said[0]?.source === 'the row' ? undefined : said.find((each) => each.basis.kind !== kind);
  if (rival) {
    const reason = `as ${said[0].source} suggests, and not as the ${KIND_WORDS[rival.basis.kind]} that ${rival.source} does`;
    note('rate-convention', 'info', `${place}: rates are read as ${describe(basis)}, ${reason}.`);
  } else if (kind !== 'zero' || !named || basis.compounding !== 'continuous') {
    note('rate-convention', 'info', `${place}: rates are read as ${describe(basis)}.`);
  }
  return basis;
}

/** Swaps and deposits are quoted by tenor. Rates at 0.5 or 0.75 years are read off a curve that someone has fitted. */
function isFittedGrid({ columns }: DataTable): boolean {
  const labels = columns.flatMap(({ expiryLabel }) => expiryLabel ?? []);
  return labels.every(looksLikeNumber) && labels.some((label) => /[.,]\d*[1-9]/.test(String(label)));
}

const KIND_WORDS: Record<RateBasis['kind'], string> = {
  zero: 'zero rates',
  par: 'par rates',
  deposit: 'deposit rates',
  'bill-discount': "bills' discount rates",
  'discount-factor': 'discount factors',
};

function describe({ kind, compounding, isBondEquivalent }: RateBasis): string {
  if (isBondEquivalent) return "bills' bond-equivalent yields";
  const terms = {
    zero: ` with ${compounding} compounding`,
    par: ` with ${compounding} coupons, and bootstrapped`,
    deposit: ', simple on Actual/360',
    'bill-discount': ' on Actual/360',
    'discount-factor': '',
  };
  return `${KIND_WORDS[kind]}${terms[kind]}`;
}
