import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../../engine/errors.ts';
import { ensureFolder } from '../../support/folders.ts';
import { dataFolder } from '../data-folder.ts';
import { writeWhole } from '../disk.ts';
import { writeLog } from '../log-file.ts';

const settingsSchema = z.object({
  bounds: z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() }).optional(),
  maximized: z.boolean().default(false),
  /** The latest first. */
  recentWorkspaces: z.array(z.string()).default([]),
});

export type DesktopSettings = z.infer<typeof settingsSchema>;

const settingsFile = (): string => join(dataFolder(), 'desktop.json');

/** A missing or damaged file gives the defaults: nothing in it is worth refusing to start for. */
export function loadSettings(): DesktopSettings {
  try {
    return settingsSchema.parse(JSON.parse(readFileSync(settingsFile(), 'utf8')));
  } catch {
    return settingsSchema.parse({});
  }
}

export function updateSettings(changes: Partial<DesktopSettings>): void {
  try {
    ensureFolder(dataFolder());
    writeWhole(settingsFile(), JSON.stringify({ ...loadSettings(), ...changes }));
  } catch (error) {
    writeLog(messageOf(error));
  }
}
