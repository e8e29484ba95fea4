import { InputError } from '../../../engine/errors.ts';
import { addMonths, type IsoDate } from '../../../engine/market/dates.ts';
import type { Timeline, TimelineDay } from '../../../presentation/over-time/timeline.ts';
import type { Context } from '../context.ts';
import { Archive } from './archive.ts';
import { exceptionHistories } from './exception-history.ts';
import { haveOtherTerms, MOST_TRADES_REMEMBERED } from './run-record.ts';

const USUAL_MONTHS = 3;
const MOST_RUNS_A_MONTH = 23;

export interface TimelineRequest {
  run?: string;
  trade: string;
  /** By default three months before the run, or one for a book too large to remember three of. */
  from?: IsoDate;
}

/** One trade on each of its book's days, up to the run's. */
export function showTimeline({ db }: Context, request: TimelineRequest): Timeline {
  const archive = new Archive(db);
  const last = archive.find(request.run);
  const trade = archive.tradesOf(last).get(request.trade);
  if (!trade) throw new InputError(`Run ${last.id} has no trade "${request.trade}".`);
  const isLarge = last.tradeCount * MOST_RUNS_A_MONTH * USUAL_MONTHS > MOST_TRADES_REMEMBERED;
  const from = request.from ?? addMonths(last.date, isLarge ? -1 : -USUAL_MONTHS);
  if (from > last.date) throw new InputError(`The first day, ${from}, is after the run’s, ${last.date}.`);
  const { id, description, desk, trader } = trade;
  const found = [...archive.daysUpTo(last, ({ date }) => date >= from)]
    .flatMap(({ run }) => {
      const own = run && archive.tradesOf(run).get(id);
      return run && own ? [{ run, own }] : [];
    })
    .reverse();
  const days = found.map(({ run, own }, at): TimelineDay => {
    const { mark, independent, low, high, verdict, difference, currency, isStale, isExternal } = own;
    return {
      ...{ date: run.date, runId: run.id, status: archive.statusOf(run) },
      ...{ mark, independent, low, high, verdict, difference, currency, isStale, isExternal },
      hasNewTerms: haveOtherTerms(found[at - 1]?.own, own),
      decision: archive.decisionsOf(run).get(id) ?? null,
    };
  });
  const history = exceptionHistories(archive, last, [id]).get(id) ?? null;
  return { runId: last.id, synthetic: last.synthetic, id, description, desk, trader, from, history, days };
}
