import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '../src/main/support/hash.ts';

const BUILD_FOLDER = join(import.meta.dirname, '../out/peers');

/**
 * Compiles peers/NAME.cpp against QuantLib, once for each version of it, and returns a function that runs it on some
 * input. Null where the compiler or the library is not installed.
 */
export function quantLibPeer(name: string): ((input: string) => string) | null {
  const source = join(import.meta.dirname, 'peers', `${name}.cpp`);
  const program = join(BUILD_FOLDER, `${name}-${sha256(readFileSync(source)).slice(0, 12)}`);
  if (!existsSync(program)) {
    if (spawnSync('c++', ['-x', 'c++', '-E', '-'], { input: '#include <ql/version.hpp>' }).status !== 0) return null;
    mkdirSync(BUILD_FOLDER, { recursive: true });
    execFileSync('c++', ['-std=c++17', '-O2', source, '-o', program, '-lQuantLib']);
  }
  return (input) => execFileSync(program, { input, encoding: 'utf8' });
}
