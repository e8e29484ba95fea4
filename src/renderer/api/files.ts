import type { NamedFile } from '../../main/support/files.ts';
import { desktop } from './desktop.ts';

const DOWNLOAD_MILLISECONDS = 60_000;

export async function readChosenFile(file: File): Promise<NamedFile> {
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** A save dialog on the desktop, a download in a browser. */
export async function saveFile(file: NamedFile): Promise<void> {
  if (desktop) {
    const problem = await desktop.saveFile(file);
    if (problem) throw new Error(problem);
    return;
  }
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([file.bytes as Uint8Array<ArrayBuffer>]));
  link.download = file.name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MILLISECONDS);
}
