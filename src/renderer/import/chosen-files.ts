import { notifications } from '@mantine/notifications';
import { isOldWorkbookName, isTableFileName, OLD_WORKBOOK_ADVICE } from '../../common/market-files.ts';
import type { NamedFile } from '../../main/support/files.ts';
import { readChosenFile } from '../api/files.ts';

/** All that one import may hold, since it travels to the host as one message. */
const LARGEST_IMPORT_BYTES = 300_000_000;

export async function readChosenFiles(files: readonly File[]): Promise<NamedFile[]> {
  if (files.length === 0) throw new Error('There is no CSV, TSV, text or .xlsx file in what was chosen.');
  if (files.reduce((size, file) => size + file.size, 0) > LARGEST_IMPORT_BYTES) {
    throw new Error(`These files are over ${LARGEST_IMPORT_BYTES / 1e6} MB together. Import them in parts.`);
  }
  return Promise.all(files.toSorted((a, b) => a.name.localeCompare(b.name, 'en')).map(readChosenFile));
}

export function tablesAmong(files: readonly File[]): File[] {
  const old = files.filter(({ name }) => isOldWorkbookName(name));
  if (old.length > 0) {
    const title = `Passed over: ${old.length === 1 ? old[0].name : `${old.length} .xls files`}`;
    notifications.show({ color: 'yellow', title, message: OLD_WORKBOOK_ADVICE, autoClose: false });
  }
  return files.filter(({ name }) => isTableFileName(name));
}

/** Dropped files, and the tables in and below dropped folders. Call it during the event: the browser empties it after. */
export async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const dropped = [...items]
    .filter(({ kind }) => kind === 'file')
    .map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const found = dropped.map(async ({ entry, file }) =>
    entry?.isDirectory ? tablesAmong(await filesBelow(entry)) : (file ?? []),
  );
  return (await Promise.all(found)).flat();
}

async function filesBelow(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile)
    return [await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  // A reader hands over a folder in batches, and ends with an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    files.push(...(await Promise.all(batch.map(filesBelow))).flat());
  }
}

export function pastedFile(text: string): File {
  return new File([text], 'Pasted cells');
}
