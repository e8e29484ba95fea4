import type { Command } from 'commander';
import { bookCommand } from './book/command.ts';
import { externalCommand } from './book/external-command.ts';
import { calibrateCommand } from './calibration/command.ts';
import { calendarCommand } from './market/calendar-command.ts';
import { importCommand, mappingsCommand } from './market/import-command.ts';
import { marketCommand } from './market/market-command.ts';
import { sampleCommand } from './market/sample-command.ts';
import { monthEndCommand } from './over-time/month-end-command.ts';
import { changeCommand, queryCommand, timelineCommand } from './over-time/trade-commands.ts';
import { dailyCommand } from './runs/daily-command.ts';
import { demoCommand } from './runs/demo-command.ts';
import { policyCommand } from './runs/policy-command.ts';
import { priceCommand } from './runs/price-command.ts';
import { reportCommand } from './runs/report-command.ts';
import { runsCommand } from './runs/runs-command.ts';
import { validateCommand } from './runs/validate-command.ts';
import { exportCommand, openCommand } from './sign-off/evidence-command.ts';
import { keyCommand } from './sign-off/key-command.ts';
import { logCommand } from './sign-off/log-command.ts';
import { registerCommand } from './sign-off/register-command.ts';
import { signOffCommand } from './sign-off/sign-off-command.ts';
import { verifyCommand } from './sign-off/verify-command.ts';
import { historyCommand, studiesCommand } from './studies/studies-command.ts';
import { hedgeCommand, studyCommand } from './studies/study-command.ts';
import { appCommand } from './workspace/app-command.ts';
import { backupCommand, restoreCommand } from './workspace/backup-command.ts';

/** By their headings on the help page, in the order of the daily routine. */
export const commands: Record<string, readonly (() => Command)[]> = {
  'Start:': [appCommand, demoCommand, sampleCommand],
  'Bring in the day:': [importCommand, marketCommand, calendarCommand, bookCommand, externalCommand, mappingsCommand],
  'Check the marks:': [validateCommand, dailyCommand, runsCommand, calibrateCommand, priceCommand],
  'Sign and report:': [signOffCommand, reportCommand, exportCommand, openCommand, verifyCommand],
  'From day to day:': [timelineCommand, changeCommand, queryCommand, monthEndCommand],
  'Study the history:': [historyCommand, studyCommand, hedgeCommand, studiesCommand],
  'Look after the workspace:': [policyCommand, keyCommand, registerCommand, logCommand, backupCommand, restoreCommand],
};
