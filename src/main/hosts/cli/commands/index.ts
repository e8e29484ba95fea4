import type { Command } from 'commander';
import { appCommand } from './app.ts';
import { backupCommand, restoreCommand } from './backup.ts';
import { bookCommand } from './book.ts';
import { calibrateCommand } from './calibrate.ts';
import { demoCommand } from './demo.ts';
import { exportCommand, openCommand } from './evidence.ts';
import { importCommand, mappingsCommand } from './import.ts';
import { keyCommand } from './key.ts';
import { logCommand } from './log.ts';
import { marketCommand } from './market.ts';
import { policyCommand } from './policy.ts';
import { priceCommand } from './price.ts';
import { registerCommand } from './register.ts';
import { reportCommand } from './report.ts';
import { runsCommand } from './runs.ts';
import { sampleCommand } from './sample.ts';
import { signOffCommand } from './sign-off.ts';
import { historyCommand, studiesCommand } from './studies.ts';
import { hedgeCommand, studyCommand } from './study.ts';
import { validateCommand } from './validate.ts';
import { verifyCommand } from './verify.ts';

/** By their headings on the help page, in the order of the daily routine. */
export const commands: Record<string, readonly (() => Command)[]> = {
  'Start:': [appCommand, demoCommand, sampleCommand],
  'Bring in the day:': [importCommand, marketCommand, bookCommand, mappingsCommand],
  'Check the marks:': [validateCommand, runsCommand, calibrateCommand, priceCommand],
  'Sign and report:': [signOffCommand, reportCommand, exportCommand, openCommand, verifyCommand],
  'Study the history:': [historyCommand, studyCommand, hedgeCommand, studiesCommand],
  'Look after the workspace:': [policyCommand, keyCommand, registerCommand, logCommand, backupCommand, restoreCommand],
};
