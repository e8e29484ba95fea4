// Repairs of many trades at once: those that the book itself suggests, and any change of a column.
import { formatCount } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { Book, HandEdit, TradeCells } from '../../../engine/products/book.ts';
import { namesIn, underlyingText } from '../../../engine/products/joint-terms.ts';
import { type EditStamp, editsBetween, withEditsLogged } from '../../import/book/edit-log.ts';
import { cellsIn, type Entry, entriesOf, isTrade, withCells, withEntries } from '../../import/book/entries.ts';
import { columnNamed } from '../../import/book/meanings.ts';
import type { Repairs, Spelling } from '../../import/book/options.ts';
import { factsIn } from '../../import/book/phrases.ts';
import { knownUnderlying } from '../../import/book/underlyings.ts';
import { transact } from '../../store/file/database.ts';
import type { Context } from '../context.ts';
import { listUnderlyings } from '../market/days.ts';
import { type ChangedBook, loadBook, storeVersion } from './books.ts';
import { type BookEdit, requireLastVersion, stampOf } from './edits.ts';
import { spellingOffers, unconfirmedBarriers } from './repair-offers.ts';
import { tradeRowsOf } from './trade-rows.ts';

const NO_HIT = 'Stated that no barrier was hit';

/** Spellings come first, since a mended row may be one more barrier to confirm. */
export function repaired(context: Context, book: Book, repairs: Repairs): Book {
  const stamp = (usual: string): EditStamp => stampOf(context, [usual, repairs.reason].filter(Boolean).join('. '));
  const given = repairs.spellings ?? [];
  const offers = repairs.suggestedSpellings ? spellingOffers(context, book) : [];
  const suggested = offers.flatMap(({ column, from, suggestion }) =>
    suggestion && !given.some((each) => each.from === from) ? { column, from, to: suggestion } : [],
  );
  const respelt = [...given, ...suggested].reduce(
    (each, spelling) =>
      withSpelling(context, each, spelling, stamp(`Confirmed that "${spelling.from}" means ${spelling.to}`)),
    book,
  );
  if (!repairs.barriersNotHit) return respelt;
  const ids = unconfirmedBarriers(respelt, tradeRowsOf(context, respelt));
  return withChanges(respelt, ids, () => ({ barrier_hit: 'no' }), stamp(NO_HIT));
}

function withSpelling(context: Context, book: Book, { column, from, to }: Spelling, stamp: EditStamp): Book {
  const offers = spellingOffers(context, book).filter(
    (offer) => offer.from === from && offer.column === (column ?? offer.column),
  );
  return offers.reduce((each, offer) => {
    const isName = offer.column === 'underlying';
    const meant = isName
      ? offer.choices.find((name) => name.toUpperCase() === to.toUpperCase())
      : factsIn(to)?.length && to;
    if (!meant) throw new InputError(`"${from}" cannot mean "${to}". Choose from: ${offer.choices.join(', ')}.`);
    const changesOf = ({ underlying }: TradeCells): TradeCells =>
      isName
        ? { underlying: underlyingText(namesIn(underlying).map((name) => (name === from ? meant : name))) }
        : { [offer.column]: meant };
    const logged = (before: Entry): HandEdit[] => {
      const cells = cellsIn(before);
      const [field, text] = [offer.column, changesOf(cells)[offer.column]];
      return [{ ...stamp, tradeId: before.id, field, from: cells[field], to: text, isSpelling: true }];
    };
    return withChanges(each, offer.tradeIds, changesOf, stamp, logged);
  }, book);
}

/** All or none: a change that would leave a trade ill-defined is refused. A rejected row may stay rejected. */
function withChanges(
  book: Book,
  ids: readonly string[],
  changesOf: (cells: TradeCells) => TradeCells,
  stamp: EditStamp,
  logged = (before: Entry, after: Entry): HandEdit[] => editsBetween(before, after, stamp),
): Book {
  const entries = entriesOf(book);
  const edits = [...new Set(ids)].flatMap((id) => {
    const before = entries.get(id);
    if (!before) throw new InputError(`The book "${book.name}" has no trade "${id}".`);
    const after = withCells(before, changesOf(cellsIn(before)));
    if (isTrade(before) && !isTrade(after)) throw new InputError(`${after.message} (${id}). Nothing was changed.`);
    entries.set(id, after);
    return logged(before, after);
  });
  return edits.length === 0 ? book : withEditsLogged(withEntries(book, entries.values()), edits);
}

export interface BulkEdit extends BookEdit {
  repairs?: Repairs;
  /** Cells to set in the trades that are named, or in those whose cells are as in `where`. */
  set?: TradeCells;
  trades?: string[];
  where?: TradeCells;
}

/** Makes one new version, unless nothing needs to change. */
export function repairBook(
  context: Context,
  { book: name, basedOn, reason, repairs, ...change }: BulkEdit,
): ChangedBook {
  return transact(context.db, () => {
    requireLastVersion(context, name, basedOn);
    const earlier = loadBook(context, name);
    const mended = repaired(context, earlier, { reason, ...repairs });
    const set = change.set && checkedCells(context, change.set);
    const book = set ? withChanges(mended, chosenIds(mended, change), () => set, stampOf(context, reason)) : mended;
    const edits = book.edits?.slice(earlier.edits?.length ?? 0) ?? [];
    if (edits.length === 0) return { ...earlier, isNew: false };
    const count = formatCount(new Set(edits.map(({ tradeId }) => tradeId)).size, 'trade');
    return storeVersion(context, {
      book,
      change: `Repaired ${count}`,
      files: [],
      earlierSources: earlier.sources,
      edits,
    });
  });
}

function byColumn(cells: TradeCells): TradeCells {
  return Object.fromEntries(Object.entries(cells).map(([name, text]) => [columnNamed(name), text.trim()]));
}

function checkedCells(context: Context, given: TradeCells): TradeCells {
  const cells = byColumn(given);
  if ('trade_id' in cells)
    throw new InputError('An id belongs to one trade: change it in that trade’s form, or with "book save".');
  return cells.underlying
    ? { ...cells, underlying: knownUnderlying(cells.underlying, listUnderlyings(context)) }
    : cells;
}

function chosenIds(book: Book, { trades, where }: Pick<BulkEdit, 'trades' | 'where'>): string[] {
  if (!trades && !where) throw new InputError('Say which trades are to be changed.');
  const wanted = Object.entries(byColumn(where ?? {}));
  const entries = entriesOf(book);
  const fits = (entry: Entry | undefined): boolean =>
    !entry || wanted.every(([column, text]) => (cellsIn(entry)[column] ?? '').toLowerCase() === text.toLowerCase());
  const ids = (trades ?? [...entries.keys()]).filter((id) => fits(entries.get(id)));
  if (ids.length === 0)
    throw new InputError(`No trade has ${wanted.map(([column, text]) => `${column} "${text}"`).join(' and ')}.`);
  return ids;
}
