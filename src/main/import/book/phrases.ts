import { barrierTypeOf } from '../../../engine/products/catalogue/knock/terms.ts';
import { products } from '../../../engine/products/index.ts';
import { Unpriceable } from '../../../engine/products/resolution.ts';
import { headerKey, headerWords } from '../table/header.ts';
import { quoted, type SheetCell, textOf } from '../table/sheet.ts';
import { TERM_FIELDS } from './meanings.ts';
import { nearestWord } from './nearest.ts';

/** A column and its value, or half of a barrier type: `direction` or `knock`. */
export type Fact = readonly [subject: string, value: string];

/** The subject of a word that says that there are several underlyings, and not how they are combined. */
export const SEVERAL = 'several';

/** A heading or a word that names what is not priced here, and the reason to give. */
const OUT_OF_SCOPE: readonly [RegExp, string][] = [
  [/\b(?:compo|composite)\b/, 'composite trades are not priced'],
  [
    /\b(?:rainbow|outperformance|dispersion)\b/,
    'of multi-asset trades, only worst-of, best-of and average baskets are priced',
  ],
  [/\b(?:american|bermudan?|(?<!auto )callable|puttable)\b/, 'early-exercise trades are not priced'],
  [/\bkiko\b/, 'trades with both a knock-in and a knock-out are not priced'],
];

export function outOfScope(text: SheetCell): string | undefined {
  const words = headerWords(text);
  return OUT_OF_SCOPE.find(([pattern]) => pattern.test(words))?.[1];
}

const FILLERS =
  'and n a option options opt optn equity eq eqd idx index otc listed standard regular exotic style strike with knock type'.split(
    ' ',
  );
const LONGEST_TERM_WORDS = 4;

const DOUBLE: Fact = ['direction', 'double'];

function barrierFacts(): [string, Fact[]][] {
  const initials = (subject: string, values: string[]): [string, Fact][] =>
    values.map((value) => [value[0], [subject, value]]);
  const [directions, knocks] = [initials('direction', ['up', 'down']), initials('knock', ['in', 'out'])];
  const halves = [...directions, ...knocks].map(([, fact]): [string, Fact[]] => [fact[1], [fact]]);
  const knockWords = knocks.flatMap(([letter, fact]) =>
    [`k${letter}`, `knock${fact[1]}`].map((word): [string, Fact[]] => [word, [fact]]),
  );
  const codes = directions.flatMap(([d, direction]) =>
    knocks.flatMap(([k, knock]) =>
      initials('option_type', ['call', 'put']).flatMap(([t, type]) =>
        [d + k + t, `${d}a${k}${t}`, t + d + k].map((code): [string, Fact[]] => [code, [direction, knock, type]]),
      ),
    ),
  );
  return [...halves, ['double', [DOUBLE]], ['dbl', [DOUBLE]], ...knockWords, ...codes];
}

function touchFacts(): [string, Fact[]][] {
  return Object.entries({ in: ['onetouch', 'ot'], out: ['notouch', 'nt'] }).flatMap(
    ([knock, [name, code]]): [string, Fact[]][] => {
      const facts: Fact[] = [
        ['product', 'touch'],
        ['knock', knock],
      ];
      return [
        [name, facts],
        [code, facts],
        [`d${code}`, [...facts, DOUBLE]],
      ];
    },
  );
}

function choiceFacts(): [string, Fact[]][] {
  return TERM_FIELDS.flatMap(({ column, choices = [] }) =>
    choices.flatMap(({ value, spellings }) =>
      // A lone letter says little outside its own column.
      [value, ...spellings]
        .filter((spelling) => spelling.length > 1 || column === 'option_type')
        .map((spelling): [string, Fact[]] => [headerKey(spelling), [[column, value]]]),
    ),
  );
}

/** Later entries win: "European" is a product here, though it is also a way to monitor. */
const VOCABULARY = new Map<string, Fact[]>([
  ...FILLERS.map((word): [string, Fact[]] => [word, []]),
  ...choiceFacts(),
  ...products.all.flatMap(({ id, spellings }) =>
    [id, ...spellings].map((spelling): [string, Fact[]] => [headerKey(spelling), [['product', id]]]),
  ),
  ...barrierFacts(),
  ...touchFacts(),
  ...['quanto', 'quantoed'].map((word): [string, Fact[]] => [word, [['quanto', 'yes']]]),
  ['memory', [['memory', 'yes']]],
  ['averagebasket', [['basket', 'average']]],
  ...['basket', 'multiasset', 'multiunderlying'].map((word): [string, Fact[]] => [word, [[SEVERAL, 'yes']]]),
]);

/** What "Up & Out Call", "UOC" or "Asian put (geometric)" says. Null if any word is unknown. */
export function factsIn(cell: SheetCell): Fact[] | null {
  const words = headerWords(cell).split(' ');
  const facts: Fact[] = [];
  for (let at = 0; at < words.length; ) {
    let length = Math.min(LONGEST_TERM_WORDS, words.length - at);
    const term = (): Fact[] | undefined => VOCABULARY.get(words.slice(at, at + length).join(''));
    while (length > 0 && !term()) length--;
    if (length === 0) return null;
    facts.push(...(term() ?? []));
    at += length;
  }
  return facts;
}

const PRODUCT_KEYS = products.all.flatMap(({ id, spellings }) => [id, ...spellings].map(headerKey));

const KNOWN_WORDS = new Set([
  ...products.all.flatMap(({ id, spellings }) => [id, ...spellings].flatMap((name) => headerWords(name).split(' '))),
  ...VOCABULARY.keys(),
]);

/** What a phrase with an unknown word was most likely meant to be: "Barier Option" gives "barrier". */
export function nearestPhrase(cell: SheetCell): string | undefined {
  if (outOfScope(cell) || factsIn(cell)) return undefined;
  const words = headerWords(cell).split(' ');
  // Codes of three letters are each a letter from another.
  const byWord = words.map((word) => (word.length > 3 && nearestWord(word, KNOWN_WORDS)) || word).join(' ');
  const nearest = [byWord, nearestWord(words.join(''), PRODUCT_KEYS)].find((text) => text && factsIn(text)?.length);
  const [only, second] = factsIn(nearest ?? null) ?? [];
  return only && !second && ['product', 'option_type', 'barrier_type'].includes(only[0]) ? only[1] : nearest;
}

/** The product and the terms that some phrases give between them. */
export interface Phrased {
  /** Null where only a call or a put is named. */
  product: string | null;
  /** By column. */
  terms: Map<string, string>;
}

export function readPhrases(
  phrases: readonly (readonly [column: string, cell: SheetCell])[],
  presumedDirection?: string,
): Phrased {
  const terms = new Map<string, string>();
  const named = new Set<string>();
  for (const [subject, value] of phrases.flatMap(([column, cell]) => factsOrRefusal(column, cell))) {
    if (subject === 'product') named.add(value);
    else if (subject === 'barrier_type') splitBarrierType(terms, value);
    else settle(terms, subject, value);
  }
  const knock = terms.get('knock');
  const direction = terms.get('direction') ?? (knock && presumedDirection);
  if (direction && knock) terms.set('barrier_type', barrierTypeOf(direction, knock));
  else if (direction || knock) {
    const lacking = direction ? 'in or out' : 'up or down';
    throw new Unpriceable('invalid-trade', `barrier_type must also say whether it is ${lacking}, like up-and-out`);
  }
  terms.delete('direction');
  terms.delete('knock');
  if (phrases.some(([column, cell]) => column === 'product' && factsIn(cell)?.some(isAboutBarrier)))
    named.add('barrier');
  // In "barrier autocall" the first word only says that the product's own barrier is used.
  if ([...named].some((id) => id !== 'barrier' && 'barrier' in products.get(id).fields)) named.delete('barrier');
  if (named.has('touch')) named.delete('digital');
  return { product: mostSpecific([...named]), terms };
}

export function isAboutBarrier([subject]: Fact): boolean {
  return subject === 'barrier_type' || subject === 'knock';
}

function factsOrRefusal(column: string, cell: SheetCell): Fact[] {
  const reason = outOfScope(cell);
  if (reason) throw new Unpriceable('unsupported', `${reason} (${column} is ${quoted(cell)})`);
  const facts = factsIn(cell);
  if (facts) return facts;
  const choices = TERM_FIELDS.find((field) => field.column === column)?.choices?.map((choice) => choice.value);
  const nearest = nearestPhrase(cell);
  const message = nearest
    ? `${column} ${quoted(cell)} is not known, and may be a slip for "${nearest}"`
    : `${column} ${quoted(cell)} is not one of ${(choices ?? products.ids).join(', ')}`;
  throw new Unpriceable(column === 'product' && /\p{L}/u.test(textOf(cell)) ? 'unsupported' : 'invalid-trade', message);
}

function splitBarrierType(terms: Map<string, string>, barrierType: string): void {
  const [direction, , knock] = barrierType.split('-');
  settle(terms, 'direction', direction);
  settle(terms, 'knock', knock);
}

function settle(terms: Map<string, string>, subject: string, value: string): void {
  const earlier = terms.get(subject) ?? value;
  if (earlier !== value) throw new Unpriceable('invalid-trade', `the row says both ${earlier} and ${value}`);
  terms.set(subject, value);
}

/** "European" beside another product is its exercise style, and "forward-start" is its start date. */
function mostSpecific(named: string[]): string | null {
  const specific = named.filter((id) => id !== 'european' && id !== 'forward-start');
  if (specific.length > 1) throw new Unpriceable('unsupported', `a ${specific.join(' ')} option is not priced`);
  return specific.at(0) ?? named.find((id) => id === 'forward-start') ?? named.at(0) ?? null;
}
