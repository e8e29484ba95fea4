// Stands in for scrypt, which is slow on purpose, where a test unlocks many keys. keys.test.ts uses the real one.
import { createHash } from 'node:crypto';

export const STRETCHING_COST = 17;
export const stretch = async (passphrase, { salt }) => createHash('sha256').update(salt).update(passphrase).digest();
