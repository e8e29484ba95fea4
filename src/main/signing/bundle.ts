import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '../../engine/errors.ts';
import type { FinishedRun, SourceHash } from '../../engine/risk/run.ts';
import { describeIssues } from '../support/failure.ts';
import type { NamedFile } from '../support/files.ts';
import { isOfFirstRelease } from '../support/first-policy.ts';
import { sha256 } from '../support/hash.ts';
import { type RunDocuments, readRun } from '../support/upgrade.ts';
import { contentsSchema } from './bundle-schema.ts';
import type { Decision } from './decision.ts';
import type { Signed } from './statement.ts';

/** What an evidence file holds. */
export interface Bundle {
  /** The run as it was stored. These texts are hashed, taken in and passed on. */
  documents: RunDocuments;
  /** The same in today's shape, to be shown and recomputed. */
  run: FinishedRun;
  decisions: Decision[];
  signatures: Signed[];
  /** Every change of the register that the signers belong to. Empty for a draft. */
  register: Signed[];
  sources: NamedFile[];
}

interface Contents extends Omit<Bundle, 'sources'> {
  sources: (SourceHash & { gzip: string })[];
}

const NEWEST_FORMAT = 2;
/** The file is read as one string, and V8's longest is 512 MiB. */
const LARGEST_BUNDLE_BYTES = 500_000_000;
const LARGEST_UNPACKED_BYTES = 1_000_000_000;
const OPENING = /^\{"format":"plumbline-evidence","version":([1-9]\d{0,5}),/;
const CLOSING = '}\n';

/** The earliest that can hold the run: release 0.1.0 still opens its own runs, and refuses later ones as newer. */
function formatFor({ inputs }: RunDocuments): number {
  return isOfFirstRelease(JSON.parse(inputs).policy) ? 1 : NEWEST_FORMAT;
}

/** The checksum covers the contents, and everything around them has one spelling, so that no byte is free to change. */
function openingFor(format: number, contents: Uint8Array): Buffer {
  return Buffer.from(`{"format":"plumbline-evidence","version":${format},"sha256":"${sha256(contents)}","contents":`);
}

const OPENING_LENGTH = openingFor(NEWEST_FORMAT, new Uint8Array()).length;

export function writeBundle({ documents, decisions, signatures, register, sources }: Bundle): Uint8Array {
  const packed = sources.map(({ name, bytes }) => ({
    name,
    sha256: sha256(bytes),
    gzip: gzipSync(bytes).toString('base64'),
  }));
  const run = mapDocuments(documents, JSON.parse);
  const contents = Buffer.from(JSON.stringify({ run, decisions, signatures, register, sources: packed }));
  const bytes = Buffer.concat([openingFor(formatFor(documents), contents), contents, Buffer.from(CLOSING)]);
  checkSize(bytes);
  return bytes;
}

/** Throws an InputError unless the file is whole and well formed. It does not check signatures or prices. */
export function readBundle(bytes: Uint8Array): Bundle {
  checkSize(bytes);
  const { format, text } = unwrap(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const { sources, ...rest } = parseContents(text);
  if (format !== formatFor(rest.documents)) {
    throw new InputError(`The file says it is in format ${format}, and its run is not: it was altered.`);
  }
  let room = LARGEST_UNPACKED_BYTES;
  const unpacked = sources.map((source) => {
    const file = unpack(source, room);
    room -= file.bytes.length;
    return file;
  });
  return { ...rest, sources: unpacked };
}

function mapDocuments<From, To>(
  run: Record<keyof RunDocuments, From>,
  map: (one: From) => To,
): Record<keyof RunDocuments, To> {
  return {
    header: map(run.header),
    inputs: map(run.inputs),
    results: map(run.results),
    assessment: map(run.assessment),
  };
}

function checkSize(bytes: Uint8Array): void {
  if (bytes.length > LARGEST_BUNDLE_BYTES) throw new InputError('The evidence is over the size limit of 500 MB.');
}

function unwrap(bytes: Buffer): { format: number; text: string } {
  const version = OPENING.exec(bytes.toString('latin1', 0, OPENING_LENGTH))?.[1];
  if (version === undefined)
    throw new InputError('The file is not Plumbline evidence, or its first bytes were altered.');
  const format = Number(version);
  if (format > NEWEST_FORMAT) {
    throw new InputError(
      `The file says it is in format ${format}, and this release reads up to ${NEWEST_FORMAT}. ` +
        'It is from a newer Plumbline, or was altered.',
    );
  }
  const contents = bytes.subarray(OPENING_LENGTH, -CLOSING.length);
  const isClosed = bytes.subarray(-CLOSING.length).equals(Buffer.from(CLOSING));
  if (!isClosed || !bytes.subarray(0, OPENING_LENGTH).equals(openingFor(format, contents))) {
    throw new InputError(
      'The file does not match its checksum: it was altered, cut short or saved by another program.',
    );
  }
  return { format, text: contents.toString() };
}

/** The schema is today's, so it judges the upgraded run. What it gives back has defaults filled in, and is not used. */
function parseContents(text: string): Contents {
  const contents = upgradeContents(text);
  if (contents === undefined) throw new InputError("The file's contents are not as Plumbline writes them.");
  const { documents, ...upgraded } = contents;
  const { error } = contentsSchema.safeParse(upgraded);
  if (error) throw new InputError(`The file's contents are malformed (${describeIssues(error)}).`);
  return contents;
}

/** Undefined for what is no run, or not in `JSON.stringify`'s own spelling: a repeated key could read otherwise elsewhere. */
function upgradeContents(text: string): Contents | undefined {
  try {
    const stored = JSON.parse(text);
    if (JSON.stringify(stored) !== text || 'documents' in stored) return undefined;
    // A run is stored as `JSON.stringify` wrote it, so parsing and writing gives back the texts that were hashed.
    const documents = mapDocuments(stored.run, JSON.stringify);
    return { ...stored, documents, run: { ...stored.run, ...readRun(documents) } };
  } catch {
    return undefined;
  }
}

function unpack({ name, sha256: expected, gzip }: Contents['sources'][number], room: number): NamedFile {
  let bytes: Buffer;
  try {
    bytes = gunzipSync(Buffer.from(gzip, 'base64'), { maxOutputLength: room });
  } catch {
    throw new InputError(`The source file ${name} is damaged, or the sources are over the size limit of 1 GB.`);
  }
  if (sha256(bytes) !== expected) throw new InputError(`The source file ${name} does not match its hash.`);
  return { name, bytes };
}
