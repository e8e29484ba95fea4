import { glob, rename, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import asc from 'assemblyscript/asc';

const ROOT = join(import.meta.dirname, '..');

// Relaxed SIMD stays off: its results differ between processors.
const FLAGS = ['--optimizeLevel', '3', '--shrinkLevel', '0', '--enable', 'simd', '--runtime', 'stub', '--noAssert'];

/** Compiles each `src/engine/AREA/assembly/index.ts` to `src/engine/AREA/kernel.generated.ts`, which exports `kernelBytes`. */
export async function buildKernels(): Promise<void> {
  for await (const entry of glob('src/engine/**/assembly/index.ts', { cwd: ROOT })) {
    const bytes = await compile(entry);
    const source = `export const kernelBytes: Uint8Array<ArrayBuffer> = new Uint8Array([${bytes.join(',')}]);\n`;
    await replaceFile(join(ROOT, dirname(dirname(entry)), 'kernel.generated.ts'), source);
  }
}

async function compile(entry: string): Promise<Uint8Array> {
  const outputs: Uint8Array[] = [];
  const { error, stderr } = await asc.main(
    [entry, '--baseDir', ROOT, '--outFile', 'kernel.wasm', '--use', 'abort=', ...FLAGS],
    {
      writeFile(_name, contents) {
        if (typeof contents !== 'string') outputs.push(contents);
      },
    },
  );
  if (error) throw new Error(`${entry} does not compile:\n${stderr.toString()}`);
  return outputs[0];
}

/** A process that imports the file meanwhile sees the old one or the new one, never a part. */
async function replaceFile(path: string, contents: string): Promise<void> {
  const draft = join(dirname(path), `${process.pid}.${basename(path)}`);
  await writeFile(draft, contents);
  await rename(draft, path);
}

if (import.meta.main) await buildKernels();
