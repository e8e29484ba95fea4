import type { BrowserWindow } from 'electron';
import { formatDuration } from '../../../common/format.ts';
import { describeCounts } from '../../../presentation/risk-format.ts';
import type { ServiceEvent } from '../../api/events.ts';
import { writeLog } from '../log-file.ts';
import type { ElectronModule } from './electron-module.ts';

const NO_PROGRESS = -1;

/** Shows long work outside the window: on the task bar, and as a notice if it ends while the user is elsewhere. */
export function showWork({ Notification }: ElectronModule, window: BrowserWindow, event: ServiceEvent): void {
  if (event.type === 'activities') window.setProgressBar(event.activities[0]?.fraction ?? NO_PROGRESS);
  if (event.type === 'engine-stopped') writeLog(event.message);
  if (event.type !== 'finished' || event.failure?.kind === 'cancelled') return;
  const title = `${event.label} ${event.failure ? 'failed' : 'finished'}`;
  const result = event.run?.headline ? `${describeCounts(event.run.headline.verdicts)}. ` : '';
  const body = event.failure?.message ?? `${result}It took ${formatDuration(event.seconds)}.`;
  writeLog(`${title}. ${body}`);
  if (window.isFocused() || !Notification.isSupported()) return;
  new Notification({ title, body }).on('click', () => window.show()).show();
}
