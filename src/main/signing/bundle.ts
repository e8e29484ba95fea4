import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '../../engine/errors.ts';
import type { FinishedRun, SourceHash } from '../../engine/risk/run.ts';
import type { RunDocuments } from '../store/runs/runs.ts';
import { describeIssues } from '../support/failure.ts';
import type { NamedFile } from '../support/files.ts';
import { sha256 } from '../support/hash.ts';
import { contentsSchema } from './bundle-schema.ts';
import type { Decision } from './decision.ts';
import type { Signed } from './statement.ts';

/** What an evidence file holds. */
export interface Bundle {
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

const FORMAT_VERSION = 1;
/** The file is read as one string, and V8's longest is 512 MiB. */
const LARGEST_BUNDLE_BYTES = 500_000_000;
const LARGEST_UNPACKED_BYTES = 1_000_000_000;
const OPENING = /^\{"format":"plumbline-evidence","version":([1-9]\d{0,5}),/;
const CLOSING = '}\n';

/** The checksum covers the contents, and everything around them has one spelling, so that no byte is free to change. */
function openingFor(contents: Uint8Array): Buffer {
  return Buffer.from(
    `{"format":"plumbline-evidence","version":${FORMAT_VERSION},"sha256":"${sha256(contents)}","contents":`,
  );
}

const OPENING_LENGTH = openingFor(new Uint8Array()).length;

export function writeBundle({ sources, ...rest }: Bundle): Uint8Array {
  const packed = sources.map(({ name, bytes }) => ({
    name,
    sha256: sha256(bytes),
    gzip: gzipSync(bytes).toString('base64'),
  }));
  const contents = Buffer.from(JSON.stringify({ ...rest, sources: packed } satisfies Contents));
  const bytes = Buffer.concat([openingFor(contents), contents, Buffer.from(CLOSING)]);
  checkSize(bytes);
  return bytes;
}

/** Throws an InputError unless the file is whole and well formed. It does not check signatures or prices. */
export function readBundle(bytes: Uint8Array): Bundle {
  checkSize(bytes);
  const { sources, ...rest } = parseContents(unwrap(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)));
  let room = LARGEST_UNPACKED_BYTES;
  const unpacked = sources.map((source) => {
    const file = unpack(source, room);
    room -= file.bytes.length;
    return file;
  });
  return { ...rest, sources: unpacked };
}

/** The texts that were hashed. A run is stored as `JSON.stringify` wrote it, so parsing and writing gives them back. */
export function documentsOf({ header, inputs, results, assessment }: FinishedRun): RunDocuments {
  return {
    header: JSON.stringify(header),
    inputs: JSON.stringify(inputs),
    results: JSON.stringify(results),
    assessment: JSON.stringify(assessment),
  };
}

function checkSize(bytes: Uint8Array): void {
  if (bytes.length > LARGEST_BUNDLE_BYTES) throw new InputError('The evidence is over the size limit of 500 MB.');
}

function unwrap(bytes: Buffer): string {
  const version = OPENING.exec(bytes.toString('latin1', 0, OPENING_LENGTH))?.[1];
  if (version === undefined)
    throw new InputError('The file is not Plumbline evidence, or its first bytes were altered.');
  if (Number(version) > FORMAT_VERSION) {
    throw new InputError(
      `The file says it is in format ${version}, and this release reads up to ${FORMAT_VERSION}. ` +
        'It is from a newer Plumbline, or was altered.',
    );
  }
  const contents = bytes.subarray(OPENING_LENGTH, -CLOSING.length);
  const isClosed = bytes.subarray(-CLOSING.length).equals(Buffer.from(CLOSING));
  if (!isClosed || !bytes.subarray(0, OPENING_LENGTH).equals(openingFor(contents))) {
    throw new InputError(
      'The file does not match its checksum: it was altered, cut short or saved by another program.',
    );
  }
  return contents.toString();
}

/** Returns the data as written: what the schema gives back has defaults filled in, and would hash differently. */
function parseContents(text: string): Contents {
  const contents = parseUnambiguous(text);
  if (contents === undefined) throw new InputError("The file's contents are not as Plumbline writes them.");
  const { error } = contentsSchema.safeParse(contents);
  if (error) throw new InputError(`The file's contents are malformed (${describeIssues(error)}).`);
  return contents as Contents;
}

/** Undefined for anything but `JSON.stringify`'s own spelling: a repeated key could read otherwise in another program. */
function parseUnambiguous(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return JSON.stringify(value) === text ? value : undefined;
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
