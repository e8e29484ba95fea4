import type { ScreenId } from '../../../common/screens.ts';
import type { NamedFile } from '../../support/files.ts';

export const CHANNELS = {
  api: 'plumbline:api',
  menu: 'plumbline:menu',
  saveFile: 'plumbline:save-file',
} as const;

export type DialogName = 'import-market' | 'import-book' | 'validate' | 'backup';
export type MenuCommand = { screen: ScreenId } | { dialog: DialogName };

/** All that the preload gives the page. */
export interface DesktopBridge {
  post(message: unknown): void;
  onMessage(listener: (message: unknown) => void): void;
  onMenuCommand(listener: (command: MenuCommand) => void): () => void;
  /** Asks where to save. Resolves to what went wrong, or to null. */
  saveFile(file: NamedFile): Promise<string | null>;
}
