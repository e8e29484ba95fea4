// Makes an earlier book's hand edits again in the next file. An edit holds only while the front office sends what it
// sent before: where the file has changed, the file wins and the user is told.
import { REJECTION, WHOLE_TRADE } from '../../../common/book-words.ts';
import type { Book, HandEdit, TradeCells } from '../../../engine/products/book.ts';
import { cellChanges, MARK_COLUMNS } from './compare.ts';
import { withEditsLogged } from './edit-log.ts';
import {
  cellsIn,
  type Entry,
  entriesOf,
  fullCellsIn,
  hasHiddenFault,
  isTrade,
  overruled,
  withCells,
  withEntries,
} from './entries.ts';
import { TERM_FIELDS } from './meanings.ts';

/** A hand edit that was not made again. */
export interface LapsedEdit extends Pick<HandEdit, 'tradeId' | 'field' | 'from' | 'to'> {
  why: string;
}

export interface CarryOver {
  book: Book;
  lapsed: LapsedEdit[];
}

/** One trade's edits, through any change of its id. */
interface Lineage {
  firstId: string;
  lastId: string;
  edits: HandEdit[];
}

interface Work {
  earlier: Map<string, Entry>;
  entries: Map<string, Entry>;
  carried: HandEdit[];
  lapsed: LapsedEdit[];
}

/** What has happened since the start. The start level is a term, though it is asked for with these. */
export const PAST_COLUMNS = TERM_FIELDS.flatMap(({ past, column }) => (past && column !== 'start_level' ? column : []));
const DAILY_COLUMNS = [...MARK_COLUMNS, ...PAST_COLUMNS];
const POSITION_COLUMNS = ['trade_id', 'quantity', 'desk', 'trader'];
/** An id that the reader made from a row's number, which another trade may have tomorrow. */
const POSITIONAL_ID = /^Row \d+$| \(row \d+\)$/;

/** `earlierFile` names the file that `earlier` was read from, unless that is this very file. */
export function carryOver(earlier: Book, fresh: Book, earlierFile?: string): CarryOver {
  const edits = (earlier.edits ?? []).filter(({ replacedBy }) => !replacedBy);
  if (edits.length === 0) return { book: fresh, lapsed: [] };
  const work: Work = { earlier: entriesOf(earlier), entries: entriesOf(fresh), carried: [], lapsed: [] };
  respell(
    work,
    edits.filter(({ isSpelling }) => isSpelling),
  );
  for (const lineage of lineagesOf(edits.filter(({ isSpelling }) => !isSpelling))) carryLineage(work, lineage);
  const carried = work.carried
    .map((edit) => (earlierFile ? { ...edit, carriedFrom: edit.carriedFrom ?? earlierFile } : edit))
    .sort((one, other) => one.at.localeCompare(other.at));
  return { book: withEditsLogged(withEntries(fresh, work.entries.values()), carried), lapsed: work.lapsed };
}

/** New trades get a spelling too. */
function respell({ entries, carried }: Work, spellings: HandEdit[]): void {
  const distinct = new Map(spellings.map((edit) => [`${edit.field} ${edit.from}`, edit]));
  for (const spelling of distinct.values()) {
    for (const entry of entries.values()) {
      if (cellsIn(entry)[spelling.field] !== spelling.from) continue;
      const respelt = withCells(entry, { [spelling.field]: spelling.to });
      if (isTrade(entry) && !isTrade(respelt)) continue;
      entries.set(entry.id, respelt);
      carried.push({ ...spelling, tradeId: entry.id });
    }
  }
}

function lineagesOf(edits: HandEdit[]): Lineage[] {
  const all: Lineage[] = [];
  const open = new Map<string, Lineage>();
  for (const edit of edits) {
    const id = edit.field === 'trade_id' ? edit.from : edit.tradeId;
    const lineage = open.get(id) ?? { firstId: id, lastId: id, edits: [] };
    if (lineage.edits.push(edit) === 1) all.push(lineage);
    lineage.lastId = edit.tradeId;
    open.delete(id);
    if (!isRemoval(edit)) open.set(edit.tradeId, lineage);
  }
  return all;
}

const isRemoval = ({ field, to }: HandEdit): boolean => field === WHOLE_TRADE && to === '';
const isAddition = ({ field, from }: HandEdit): boolean => field === WHOLE_TRADE && from === '';

function carryLineage(work: Work, lineage: Lineage): void {
  const { firstId, lastId, edits } = lineage;
  const removal = edits.find(isRemoval);
  const kept = work.earlier.get(lastId);
  if (isAddition(edits[0])) {
    if (!removal && kept) carryAddition(work, edits, kept);
    return;
  }
  const entry = work.entries.get(firstId);
  const edited = removal?.cells ?? (kept && fullCellsIn(kept));
  if (!entry || !edited) return;
  const net = netEdits(edits);
  const sent = { ...edited, ...Object.fromEntries(net.map(({ field, from }) => [field, from])) };
  const now = fullCellsIn(entry, edited.product);
  // A cell that the front office has corrected just as we did is no change.
  const changed = cellChanges(sent, now).flatMap(({ field, to }) => (to === (edited[field] ?? '') ? [] : field));
  if (removal) carryRemoval(work, removal, entry, changed);
  else carryChanges(work, edits, entry, now, changed);
}

/** An edit for each field, from its first value to its last. */
function netEdits(edits: HandEdit[]): HandEdit[] {
  return [...Map.groupBy(edits, ({ field }) => field).values()]
    .map((chain) => ({ ...chain[chain.length - 1], from: chain[0].from }))
    .filter(({ field, from, to }) => from !== to && field !== WHOLE_TRADE && field !== REJECTION);
}

function lapse({ lapsed }: Work, { tradeId, field, from, to }: HandEdit, why: string): void {
  lapsed.push({ tradeId, field, from, to, why });
}

function carryAddition(work: Work, edits: HandEdit[], added: Entry): void {
  if (work.entries.has(added.id)) {
    lapse(work, edits[0], 'the file now has a trade with this id');
    return;
  }
  work.entries.set(added.id, added);
  work.carried.push(...edits);
}

function carryRemoval(work: Work, removal: HandEdit, entry: Entry, changed: string[]): void {
  if (changed.some((column) => !DAILY_COLUMNS.includes(column))) {
    lapse(work, removal, 'the file has changed the trade');
    return;
  }
  work.entries.delete(entry.id);
  work.carried.push({ ...removal, tradeId: entry.id, cells: fullCellsIn(entry) });
}

function carryChanges(work: Work, edits: HandEdit[], entry: Entry, now: TradeCells, changed: string[]): void {
  const holding = netEdits(edits).filter((edit) => {
    if ((now[edit.field] ?? '') === edit.to) return false;
    const why =
      whyLapsed(edit, now, changed) ??
      (edit.field === 'trade_id' && work.entries.has(edit.to) ? 'the file now has that id' : null);
    if (why) lapse(work, edit, why);
    return !why;
  });
  const overruling = edits.findLast(({ field }) => field === REJECTION);
  const isOverruled = hasHiddenFault(entry) && entry.message === overruling?.from && !isAnotherTrade(now, changed);
  if (overruling && !isOverruled && !isTrade(entry)) lapse(work, overruling, 'the row has changed');
  if (holding.length === 0 && !isOverruled) return;
  const changes = Object.fromEntries(holding.map(({ field, to }) => [field, to]));
  const result = isOverruled ? overruled(entry, changes) : withCells(entry, changes);
  if (isTrade(entry) && !isTrade(result)) {
    for (const edit of holding) lapse(work, edit, `with the file’s other cells, ${result.message}`);
    return;
  }
  if (result.id !== entry.id) work.entries.delete(entry.id);
  work.entries.set(result.id, result);
  const made = edits.filter(({ field }) => Object.hasOwn(changes, field) || (isOverruled && field === REJECTION));
  work.carried.push(...made.map((edit) => ('trade_id' in changes ? edit : { ...edit, tradeId: entry.id })));
}

function isAnotherTrade(now: TradeCells, changed: string[]): boolean {
  return POSITIONAL_ID.test(now.trade_id)
    ? changed.some((column) => !DAILY_COLUMNS.includes(column))
    : changed.includes('product') || changed.includes('underlying');
}

function whyLapsed({ field }: HandEdit, now: TradeCells, changed: string[]): string | null {
  if (changed.includes(field)) return now[field] ? `the file now has ${now[field]}` : 'the file has emptied the cell';
  if (isAnotherTrade(now, changed)) return 'the file has another trade under this id';
  if (MARK_COLUMNS.includes(field) && changed.some((column) => MARK_COLUMNS.includes(column))) {
    return 'the file has marked the trade anew';
  }
  const term = changed.find((column) => ![...DAILY_COLUMNS, ...POSITION_COLUMNS].includes(column));
  return term && PAST_COLUMNS.includes(field) ? `the file has changed the trade’s ${term}` : null;
}
