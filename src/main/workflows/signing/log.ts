import { detailsOf, findLogBreaks, type LogEntry, loadLog, loadLogHead } from '../../store/sign-off/log.ts';
import type { Context } from '../context.ts';

export interface LogRow extends Omit<LogEntry, 'details'> {
  summary: string;
  details: Record<string, unknown>;
}

export interface LogListing {
  /** Oldest first. */
  entries: LogRow[];
  /** Where the chain is broken, in the whole log. */
  problems: string[];
}

/** `containing` is looked for in the actor, the action and the details; `last` keeps the newest so many. */
export function readLog(
  { db }: Context,
  { containing = '', last }: { containing?: string; last?: number },
): LogListing {
  const [all, head] = db.transaction(() => [loadLog(db), loadLogHead(db)] as const)();
  const wanted = containing.toLowerCase();
  const entries = all
    .filter(({ actor, action, details }) => `${actor}\n${action}\n${details}`.toLowerCase().includes(wanted))
    .slice(last ? -last : 0)
    .map((entry) => {
      const { summary, ...details } = detailsOf(entry);
      return { ...entry, summary: typeof summary === 'string' ? summary : entry.details, details };
    });
  return { entries, problems: findLogBreaks(all, head) };
}
