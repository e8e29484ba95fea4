// JSON that also carries bytes, for the socket between the browser host and its page.

const BYTES_KEY = '$bytes';
const CHUNK_LENGTH = 0x4000;

export function encodeMessage(message: unknown): string {
  return JSON.stringify(message, function (this: Record<string, unknown>, key: string, value: unknown): unknown {
    // A Buffer has already been through its toJSON by the time `value` arrives.
    const original = this[key];
    return original instanceof Uint8Array ? { [BYTES_KEY]: toBase64(original) } : value;
  });
}

export function decodeMessage(text: string): unknown {
  // A reviver makes parsing several times slower, and large results hold no bytes.
  if (!text.includes(`"${BYTES_KEY}"`)) return JSON.parse(text);
  return JSON.parse(text, (_key, value) =>
    typeof value?.[BYTES_KEY] === 'string' ? fromBase64(value[BYTES_KEY]) : value,
  );
}

function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let start = 0; start < bytes.length; start += CHUNK_LENGTH) {
    binary += String.fromCharCode(...bytes.subarray(start, start + CHUNK_LENGTH));
  }
  return btoa(binary);
}

function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
