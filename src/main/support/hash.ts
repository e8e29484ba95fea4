import { createHash } from 'node:crypto';

export function sha256(content: Uint8Array | string): string {
  return sha256OfPieces([content]);
}

export function sha256OfPieces(pieces: Iterable<Uint8Array | string>): string {
  const hash = createHash('sha256');
  for (const piece of pieces) hash.update(piece);
  return hash.digest('hex');
}

/** JSON with sorted keys, so that equal data has one spelling. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) =>
    item !== null && typeof item === 'object' && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item,
  );
}

export function hashOf(value: unknown): string {
  return sha256(canonicalJson(value));
}
