import { readFile } from 'node:fs/promises';
import { extname, join, resolve, sep } from 'node:path';

export interface RendererFile {
  bytes: Uint8Array<ArrayBuffer>;
  headers: Record<string, string>;
}

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** The grid and the component library inject style elements; no script is inline or evaluated. */
function contentPolicy(connectSource: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "font-src 'self'",
    `connect-src ${connectSource}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** A file of the built renderer, or null for any path that is not one. Hosts run bundled, beside that folder. */
export async function readRendererFile(urlPath: string, connectSource: string): Promise<RendererFile | null> {
  const folder = join(import.meta.dirname, 'renderer');
  const file = resolve(folder, `.${urlPath === '/' ? '/index.html' : urlPath}`);
  const mediaType = MEDIA_TYPES[extname(file)];
  if (!mediaType || !file.startsWith(folder + sep)) return null;
  const bytes = await readFile(file).catch(() => null);
  const headers = {
    'Content-Type': mediaType,
    'Content-Security-Policy': contentPolicy(connectSource),
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    'Cache-Control': 'no-store',
  };
  return bytes && { bytes, headers };
}
