import { messageOf, type Outcome } from '../errors.ts';
import { type IsoDate, yearsBetween } from '../market/dates.ts';
import type { LevelHistory } from '../market/surface.ts';
import { itemsOf } from '../products/field.ts';
import { products } from '../products/index.ts';
import { isLevel } from '../products/level.ts';
import { agreedFields } from '../products/new-trade.ts';
import { contractOf, type StudyProduct, studyProductSchema } from '../products/study-product.ts';
import type { Trade } from '../products/trade.ts';

export interface BookProducts {
  products: StudyProduct[];
  /** A sentence for each trade that is not among them. */
  leftOut: string[];
}

/**
 * Each trade as it was when new: its whole life, and its levels over the spot at its start. `history` ends on the day
 * from which the book is seen. Trades with the same relative terms become one product.
 */
export function productsOfBook(trades: readonly Trade[], history: LevelHistory): BookProducts {
  const firstByTerms = new Map<string, StudyProduct>();
  const leftOut: string[] = [];
  for (const trade of trades) {
    const outcome = relativeProduct(trade, history);
    if (!outcome.ok) {
      leftOut.push(`${trade.id} is left out: ${outcome.reason}`);
      continue;
    }
    const key = JSON.stringify({ ...outcome.value, id: null });
    const twin = firstByTerms.get(key);
    if (twin) leftOut.push(`${trade.id} has the same relative terms as ${twin.id}, which stands for both.`);
    else firstByTerms.set(key, outcome.value);
  }
  return { products: [...firstByTerms.values()], leftOut };
}

function relativeProduct(trade: Trade, history: LevelHistory): Outcome<StudyProduct> {
  if (trade.terms.basket || trade.terms.quanto) {
    return { ok: false, reason: 'a study is of one underlying in its own currency, and takes no basket or quanto.' };
  }
  if (products.get(trade.product).family) return { ok: false, reason: 'a study takes no notes or swaps.' };
  const today = history[history.length - 1].date;
  const start = trade.startDate ?? today;
  const struckOn = [start, today].sort()[0];
  if (trade.maturityDate <= start) return { ok: false, reason: 'it has matured and has no start_date.' };
  const level = startLevelOf(trade, struckOn, history);
  const fields = agreedFields(products.get(trade.product));
  const terms: StudyProduct['terms'] = {};
  let cashSpot: number | null = null;
  for (const [key, { kind, column }] of fields) {
    const [term = null, ...others] = itemsOf(trade.terms[key]);
    if (others.length > 0) return { ok: false, reason: `its ${column} is a list, and a study takes one value.` };
    const isAbsolute = isLevel(term) ? !term.relative : kind === 'money' && term !== 0;
    if (isAbsolute && level === null) {
      return {
        ok: false,
        reason: `the spot at its start is not known, so ${column} cannot be made relative. Give start_level.`,
      };
    }
    if (isLevel(term)) terms[key] = isAbsolute && level ? Number((term.value / level).toPrecision(6)) : term.value;
    else if (typeof term === 'string' || typeof term === 'number') terms[key] = term;
    else if (typeof term === 'boolean') terms[key] = term ? 'yes' : 'no';
    else if (kind === 'schedule' && Array.isArray(trade.terms.fixingDates)) terms[key] = trade.terms.fixingDates.length;
    if (isAbsolute && kind === 'money') cashSpot = level;
  }
  const times = { years: yearsBetween(struckOn, trade.maturityDate), startYears: yearsBetween(struckOn, start) };
  return checked({ id: trade.id, product: trade.product, ...times, terms, cashSpot });
}

function startLevelOf({ terms }: Trade, struckOn: IsoDate, history: LevelHistory): number | null {
  if (typeof terms.startLevel === 'number') return terms.startLevel;
  // A start on a closed day rolls forward, by a few days at most.
  const close = history.find(({ date }) => date >= struckOn);
  return close && yearsBetween(struckOn, close.date) < 0.02 ? close.level : null;
}

function checked(product: StudyProduct): Outcome<StudyProduct> {
  const parsed = studyProductSchema.safeParse(product);
  if (!parsed.success) return { ok: false, reason: `${parsed.error.issues[0].message}.` };
  try {
    contractOf(parsed.data, 1, 250);
    return { ok: true, value: parsed.data };
  } catch (error) {
    return { ok: false, reason: messageOf(error) };
  }
}
