import { SingleBar } from 'cli-progress';
import { formatDuration } from '../../../../common/format.ts';
import type { Service } from '../../../api/service.ts';
import { printable } from './terminal.ts';

const SECONDS_BETWEEN_LOG_LINES = 5;

/** A bar on a terminal; elsewhere a line every few seconds, and nothing for short work. Returns the way to stop. */
export function showProgress(service: Service): () => void {
  const format = ' {bar} {percentage}%  {step}{left}';
  const bar = new SingleBar({ format, barsize: 24, stream: process.stderr, clearOnComplete: true });
  let lastLineAt = performance.now();
  return service.subscribe((event) => {
    if (event.type !== 'activities') return;
    const [activity] = event.activities;
    if (!activity) {
      bar.stop();
      return;
    }
    const left = activity.secondsLeft === null ? '' : `, about ${formatDuration(Math.ceil(activity.secondsLeft))} left`;
    const texts = { step: printable(activity.step), left };
    if (process.stderr.isTTY) {
      if (!bar.isActive) bar.start(1, 0, texts);
      bar.update(activity.fraction, texts);
    } else if (performance.now() - lastLineAt > SECONDS_BETWEEN_LOG_LINES * 1000) {
      lastLineAt = performance.now();
      process.stderr.write(`${Math.floor(activity.fraction * 100)}% ${texts.step}${left}\n`);
    }
  });
}
