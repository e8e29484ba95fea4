import type { Command } from 'commander';
import { appCommand } from './app.ts';
import { backupCommand, restoreCommand } from './backup.ts';

/** In the order of the help page. */
export const commands: readonly (() => Command)[] = [appCommand, backupCommand, restoreCommand];
