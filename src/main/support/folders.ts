import { mkdirSync, statSync } from 'node:fs';

/** Makes a folder and those above it. Windows refuses to make a drive's root, though it exists, so look first. */
export function ensureFolder(folder: string): void {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) mkdirSync(folder, { recursive: true });
}
