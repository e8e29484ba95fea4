import type { WebFrameMain } from 'electron';
import { readRendererFile } from '../renderer-files.ts';
import type { ElectronModule } from './electron-module.ts';

const SCHEME = 'app';
export const APP_URL = `${SCHEME}://plumbline/`;

/** Copying from a grid. */
const ALLOWED_PERMISSION = 'clipboard-sanitized-write';

/** Before the app is ready. */
export function registerAppScheme({ protocol }: ElectronModule): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** After the app is ready: the page gets the renderer's files, and no network, other page, window or device. */
export function lockDown({ app, protocol, session: { defaultSession } }: ElectronModule): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(APP_URL) ? await readRendererFile(new URL(url).pathname, "'none'") : null;
    return file ? new Response(file.bytes, { headers: file.headers }) : new Response('Not found.', { status: 404 });
  });
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) => {
    decide({ cancel: !url.startsWith(APP_URL) && !/^(data|blob|devtools):/.test(url) });
  });
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.setPermissionCheckHandler((_contents, permission) => permission === ALLOWED_PERMISSION);
  defaultSession.setPermissionRequestHandler((_contents, permission, decide) => {
    decide(permission === ALLOWED_PERMISSION);
  });
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => {
      // The page may reload itself, as it does after a restore.
      if (event.url.split('#')[0] !== APP_URL) event.preventDefault();
    });
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

export function isOwnPage({ senderFrame }: { senderFrame: WebFrameMain | null }): boolean {
  return senderFrame?.url.startsWith(APP_URL) ?? false;
}
