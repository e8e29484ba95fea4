import type { Command } from 'commander';
import { appCommand } from './app.ts';

/** In the order of the help page. */
export const commands: readonly (() => Command)[] = [appCommand];
