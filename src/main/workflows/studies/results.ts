import { z } from 'zod';
import { formatCount } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { type Analysis, analyse } from '../../../engine/studies/analyse.ts';
import type { StudyDay } from '../../../engine/studies/day.ts';
import { describeStudy } from '../../../engine/studies/description.ts';
import type { StudyTable } from '../../../engine/studies/findings.ts';
import { StudyData } from '../../../engine/studies/study-data.ts';
import { studyDocument } from '../../report/study-document.ts';
import { selectStudyDays } from '../../store/studies.ts';
import type { NamedFile } from '../../support/files.ts';
import { sha256 } from '../../support/hash.ts';
import type { Context } from '../context.ts';
import { findStudy, type StudySummary } from './stored.ts';

/** A stored study, or a sub-period of it. */
export const studyChoiceSchema = z.strictObject({
  study: z.string().min(1),
  from: isoDateSchema.optional(),
  to: isoDateSchema.optional(),
  /** The hedged trade whose life is shown. */
  trade: z.string().optional(),
});

export type StudyChoice = z.output<typeof studyChoiceSchema>;

export interface AnalysedStudy extends Analysis {
  study: StudySummary;
  facts: [label: string, text: string][];
  data: StudyData;
}

type ReportedDay = Omit<StudyDay, 'hedge'> & { trades?: Record<'sold' | 'open' | 'knockedOut' | 'matured', number> };

export interface StudyResults extends Omit<AnalysedStudy, 'data' | 'parts'> {
  days: ReportedDay[];
  tables: StudyTable[];
}

export function loadStudyData(context: Context, study: StudySummary, { from, to }: StudyChoice): StudyData {
  const data = new StudyData(study.definition, selectStudyDays(context.db, study.id), { from, to });
  if (data.days.length > 0 || data.allDays.length === 0) return data;
  const finished = `${data.allDays[0].date} to ${data.allDays.at(-1)?.date}`;
  throw new InputError(`The study has no day in that period. Its finished days run from ${finished}.`);
}

/** From the stored days alone: nothing is calibrated or priced. */
export function analyseStudy(context: Context, choice: StudyChoice): AnalysedStudy {
  const study = findStudy(context, choice.study);
  const data = loadStudyData(context, study, choice);
  const { conclusion, notices, parts } = analyse(data, choice.trade);
  return { study, data, facts: describeStudy(data), conclusion, parts, notices: [...statusNotices(study), ...notices] };
}

export function studyResults(context: Context, choice: StudyChoice): StudyResults {
  const { data, parts, ...rest } = analyseStudy(context, choice);
  const tables = parts.flatMap(({ findings }) => findings.filter((finding) => finding.kind === 'table'));
  return { ...rest, days: data.days.map(reportedDay), tables };
}

export async function exportStudy(
  context: Context,
  { format, ...choice }: StudyChoice & { format: 'pdf' | 'xlsx' },
): Promise<NamedFile> {
  const analysed = analyseStudy(context, choice);
  const { study, data } = analysed;
  if (data.days.length === 0) throw new InputError('No day of the study has finished yet.');
  const document = studyDocument({ ...analysed, ...study, createdAt: context.now() }, format);
  const bytes = await context.compute('renderDocument', { document, format });
  const summary = `Report of study ${study.id} written as ${format}`;
  context.log('report.write', { summary, format, studyId: study.id, sha256: sha256(bytes) });
  const name = `${study.definition.preset}-${study.definition.underlying}-${data.dates[0]}-${data.dates.at(-1)}`;
  return { name: `${name.replace(/[^\w.-]+/g, '_')}.${format}`, bytes };
}

function statusNotices({ status, finishedDays, plannedDays }: StudySummary): string[] {
  const unfinished = `Only ${finishedDays} of its ${formatCount(plannedDays, 'day')} have finished.`;
  const outdated = 'Market data has been added or corrected since the study ran. Resume it to redo the days concerned.';
  return [...(finishedDays < plannedDays ? [unfinished] : []), ...(status === 'outdated' ? [outdated] : [])];
}

/** Every open trade's Greeks would swamp the rest; one trade's are in its ledger. */
function reportedDay({ hedge, ...day }: StudyDay): ReportedDay {
  if (!hedge) return day;
  const knockedOut = hedge.settled.filter(({ ending }) => ending === 'knocked-out').length;
  const sold = hedge.open.filter(({ soldOn }) => soldOn === day.date).length;
  return { ...day, trades: { sold, open: hedge.open.length, knockedOut, matured: hedge.settled.length - knockedOut } };
}
