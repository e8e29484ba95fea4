// A long book's documents are tens of megabytes, and each hop between processes and threads copies what it carries.
// So they travel compressed, and are never held as one string, which would take two bytes a character.
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { joined } from './memory.ts';

export interface Packed {
  /** Of the bytes before they were deflated. */
  length: number;
  deflated: Uint8Array;
}

const PIECE_LENGTH = 1 << 17;
/** A piece that is flushed and not finished can be followed by the next. */
const UNFINISHED = { level: constants.Z_BEST_SPEED, finishFlush: constants.Z_SYNC_FLUSH };

export function pack(pieces: Iterable<Uint8Array>): Packed {
  const parts: Uint8Array[] = [];
  let length = 0;
  for (const piece of pieces) {
    length += piece.length;
    parts.push(deflateRawSync(piece, { ...UNFINISHED, chunkSize: roomFor(piece.length / 2) }));
  }
  return { length, deflated: joined([...parts, deflateRawSync('')]) };
}

/** With room for all its output, zlib makes no small pieces to join. */
function roomFor(length: number): number {
  return Math.max(Math.ceil(length), constants.Z_MIN_CHUNK);
}

/** Many short texts as a few pieces of UTF-8. */
export function* inPieces(texts: Iterable<string>): Generator<Uint8Array> {
  let piece = '';
  for (const text of texts) {
    piece += text;
    if (piece.length < PIECE_LENGTH) continue;
    yield Buffer.from(piece);
    piece = '';
  }
  if (piece !== '') yield Buffer.from(piece);
}

export function unpack({ length, deflated }: Packed): Uint8Array {
  return inflateRawSync(deflated, { chunkSize: roomFor(length) });
}
