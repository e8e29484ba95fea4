import type { Command } from 'commander';
import { appCommand } from './app.ts';
import { backupCommand, restoreCommand } from './backup.ts';
import { calibrateCommand } from './calibrate.ts';
import { importCommand, mappingsCommand } from './import.ts';
import { priceCommand } from './price.ts';
import { reportCommand } from './report.ts';

/** In the order of the help page. */
export const commands: readonly (() => Command)[] = [
  appCommand,
  importCommand,
  mappingsCommand,
  calibrateCommand,
  priceCommand,
  backupCommand,
  restoreCommand,
  reportCommand,
];
