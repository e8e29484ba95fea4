import type { z } from 'zod';
import { backupOperations } from './backup.ts';
import { bookOperations } from './books.ts';
import { calendarOperations } from './calendars.ts';
import { calibrationOperations } from './calibration.ts';
import { caseOperations } from './cases.ts';
import { dailyOperations } from './daily.ts';
import { externalOperations } from './external-prices.ts';
import { importOperations } from './import.ts';
import { marketOperations } from './market.ts';
import { overTimeOperations } from './over-time.ts';
import { policyOperations } from './policy.ts';
import { preferenceOperations } from './preferences.ts';
import { reportOperations } from './reports.ts';
import { runOperations } from './runs.ts';
import { sampleOperations } from './sample.ts';
import { signOffOperations } from './sign-off.ts';
import { studyOperations } from './studies.ts';

/** Everything that a host can ask of the product. */
export const operations = {
  ...importOperations,
  ...calendarOperations,
  ...calibrationOperations,
  ...preferenceOperations,
  ...runOperations,
  ...policyOperations,
  ...signOffOperations,
  ...caseOperations,
  ...dailyOperations,
  ...bookOperations,
  ...externalOperations,
  ...backupOperations,
  ...reportOperations,
  ...overTimeOperations,
  ...studyOperations,
  ...sampleOperations,
  ...marketOperations,
};

type Operations = typeof operations;
export type OperationName = keyof Operations;
export type OperationInput<Name extends OperationName> = z.input<Operations[Name]['input']>;
export type OperationOutput<Name extends OperationName> = Awaited<ReturnType<Operations[Name]['handle']>>;
