import { isUtf8 } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import { InputError } from '../../../engine/errors.ts';
import type { SourceFile } from './sheet.ts';

const BYTE_ORDER_MARKS: [number[], string][] = [
  [[0xff, 0xfe, 0, 0], 'utf-32le'],
  [[0, 0, 0xfe, 0xff], 'utf-32be'],
  [[0xef, 0xbb, 0xbf], 'utf-8'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
];
const SAMPLE_BYTES = 65_536;

export function startsWith(bytes: Uint8Array, signature: readonly number[]): boolean {
  return signature.every((byte, index) => bytes[index] === byte);
}

/** `guessedEncoding` is set where nothing in the bytes proves it. */
export function decodeText({ name, bytes }: SourceFile, encoding?: string): { text: string; guessedEncoding?: string } {
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw new InputError(`Unknown encoding "${encoding}". Examples: utf-8, windows-1250, shift_jis.`);
  }
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => startsWith(bytes, mark))?.[1];
  const known = marked ?? encoding ?? unicodeEncoding(buffer);
  const used = known ?? guessEncoding(buffer);
  // Old tools end a file with Ctrl-Z or pad it with zeros.
  const text = withoutPadding(iconv.decode(buffer, used));
  // biome-ignore lint/suspicious/noControlCharactersInRegex: control characters are what marks a binary file
  if (/[\x00-\x08\x0e-\x19]/.test(text.slice(0, SAMPLE_BYTES))) {
    throw new InputError(`${name} is not a table that can be read. Save it as CSV or as an Excel workbook (.xlsx).`);
  }
  return { text, guessedEncoding: known ? undefined : used };
}

function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--;
  return text.slice(0, end);
}

function unicodeEncoding(buffer: Buffer): string | undefined {
  const sample = buffer.subarray(0, SAMPLE_BYTES);
  const zerosAt = [0, 0];
  sample.forEach((byte, index) => {
    if (byte === 0) zerosAt[index % 2]++;
  });
  if (zerosAt[1] > sample.length / 4 && zerosAt[0] < sample.length / 20) return 'utf-16le';
  if (zerosAt[0] > sample.length / 4 && zerosAt[1] < sample.length / 20) return 'utf-16be';
  return isUtf8(buffer) ? 'utf-8' : undefined;
}

function guessEncoding(buffer: Buffer): string {
  const sample = buffer.subarray(0, SAMPLE_BYTES);
  // A stray byte in UTF-8 should spoil one character and not every accent.
  const accents = sample.toString('utf8').match(/[^\p{ASCII}]/gu) ?? [];
  if (accents.filter((character) => character === '\ufffd').length < accents.length / 3) return 'utf-8';
  // Lone accents among figures are too little to tell code pages apart; whole words in another script are enough.
  const words = sample.toString('latin1').match(/[\x80-\xff]{3}[^,;\t\r\n]*/g) ?? [];
  const guess = words.length > 0 ? chardet.detect(Buffer.from(words.join(' '), 'latin1')) : null;
  return guess !== null && !guess.startsWith('UTF') && iconv.encodingExists(guess) ? guess : 'windows-1252';
}
