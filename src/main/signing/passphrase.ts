import { scrypt } from 'node:crypto';

export interface Stretching {
  /** Hexadecimal. */
  salt: string;
  /** The base-two logarithm of scrypt's N. */
  cost: number;
}

/** 128 MiB a guess at r = 8, p = 1. PKCS#8's own encryption in node:crypto would be 2,048 rounds of PBKDF2. */
export const STRETCHING_COST = 17;

const BLOCK_SIZE = 8;

/** An AES-256 key from a passphrase, by scrypt (RFC 7914). */
export function stretch(passphrase: string, { salt, cost }: Stretching): Promise<Buffer> {
  const options = { N: 2 ** cost, r: BLOCK_SIZE, p: 1, maxmem: 256 * BLOCK_SIZE * 2 ** cost };
  return new Promise((resolve, reject) => {
    // Keyboards compose accented letters in different ways.
    scrypt(passphrase.normalize('NFKC'), Buffer.from(salt, 'hex'), 32, options, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}
