import { InputError } from '../../../engine/errors.ts';
import { presets } from '../../../engine/studies/presets/index.ts';
import { transact } from '../../store/file/database.ts';
import { deleteStudyPlan, deleteUnusedStudyResults, type StoredStudy, selectStudies } from '../../store/studies.ts';
import type { Context } from '../context.ts';
import { listMarketDays } from '../market/days.ts';
import { marketStampOf } from './inputs.ts';
import { runningStudies } from './run.ts';

/** `outdated`: market data that it reads has been added or corrected since. Running it again mends the last two. */
export type StudyStatus = 'running' | 'finished' | 'stopped' | 'outdated';

export interface StudySummary extends Omit<StoredStudy, 'marketStamp'> {
  label: string;
  status: StudyStatus;
  synthetic: boolean;
}

/** The latest first. */
export function listStudies(context: Context): StudySummary[] {
  return selectStudies(context.db).map((study) => summaryOf(context, study));
}

/** By its id, the start of its id, or `latest`. */
export function findStudy(context: Context, wanted: string): StudySummary {
  const studies = selectStudies(context.db);
  const matches = wanted === 'latest' ? studies.slice(0, 1) : studies.filter(({ id }) => id.startsWith(wanted));
  if (matches.length === 1) return summaryOf(context, matches[0]);
  if (studies.length === 0) throw new InputError('The workspace has no study yet.');
  const ids = studies.map(({ id }) => id).join(', ');
  throw new InputError(
    `${matches.length > 1 ? 'More than one' : 'No'} study is called "${wanted}". There are: ${ids}.`,
  );
}

export function deleteStudy(context: Context, wanted: string): StudySummary {
  return transact(context.db, () => {
    const study = findStudy(context, wanted);
    if (study.status === 'running') throw new InputError('The study is running. Cancel it first.');
    deleteStudyPlan(context.db, study.id);
    deleteUnusedStudyResults(context.db);
    const summary = `Study ${study.definition.preset} of ${study.definition.underlying} deleted`;
    context.log('study.delete', { summary, studyId: study.id });
    return study;
  });
}

function summaryOf(context: Context, stored: StoredStudy): StudySummary {
  const { marketStamp: _stamp, ...study } = stored;
  const { preset, underlying } = study.definition;
  const synthetic = listMarketDays(context, underlying).some((day) => day.synthetic);
  return { ...study, label: presets.get(preset).label, status: statusOf(context, stored), synthetic };
}

function statusOf(context: Context, study: StoredStudy): StudyStatus {
  if (runningStudies(context).has(study.id)) return 'running';
  if (study.marketStamp !== marketStampOf(context, study.definition)) return 'outdated';
  return study.finishedDays === study.plannedDays ? 'finished' : 'stopped';
}
