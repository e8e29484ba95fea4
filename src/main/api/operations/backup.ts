import { z } from 'zod';
import { namedFileSchema } from '../../support/files.ts';
import { backUp, restore } from '../../workflows/workspace/backup.ts';
import { command } from '../operation.ts';

export const backupOperations = {
  'workspace.backup': command(z.strictObject({}), backUp),
  'workspace.restore': command(z.strictObject({ file: namedFileSchema }), restore),
};
