import { InputError } from '../../../engine/errors.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { dayGrid } from '../../../engine/studies/analyses/day-grid.ts';
import { tradeLifeFindings } from '../../../engine/studies/analyses/trade-life.ts';
import type { ChartGroup, StudyFinding, StudyTable } from '../../../engine/studies/findings.ts';
import { marketFindings } from '../../../engine/studies/market-history.ts';
import { presets } from '../../../engine/studies/presets/index.ts';
import { StudyData } from '../../../engine/studies/study-data.ts';
import type { SummarisedChart } from '../../../presentation/charts/study.ts';
import { summariseChart } from '../../report/document/chart-data.ts';
import { listRunHeaders } from '../../store/runs/runs.ts';
import { selectStudyDays } from '../../store/studies.ts';
import { hashOf } from '../../support/hash.ts';
import type { Context } from '../context.ts';
import { listMarketDays, listUnderlyings, loadMarketDay, loadSurfaces } from '../market/days.ts';
import { type AnalysedStudy, analyseStudy, loadStudyData, type StudyChoice } from './results.ts';
import { findStudy } from './stored.ts';

// What the History screen shows. Samples are summarised here, as the PDF summarises them.

export type DrawnGroup = Omit<ChartGroup, 'charts'> & { charts: SummarisedChart[] };
export type DrawnFinding = StudyTable | DrawnGroup;

export interface StudyView extends Pick<AnalysedStudy, 'facts' | 'conclusion' | 'notices'> {
  question: string;
  parts: { id: string; title: string; findings: DrawnFinding[] }[];
}

export interface HistorySpan {
  underlying: string;
  first: IsoDate;
  last: IsoDate;
  days: number;
  synthetic: boolean;
  /** Changes when a day is added or corrected. */
  revision: string;
}

export interface DayView {
  /** The day's finished validation runs, the latest first. */
  runs: { id: string; bookName: string }[];
  /** Empty where no study is chosen, or the day is not one of its finished days. */
  tables: StudyTable[];
}

/** The longest history first. */
export function listHistories(context: Context): HistorySpan[] {
  const spans = listUnderlyings(context).map((underlying) => {
    const days = listMarketDays(context, underlying);
    const synthetic = days.some((day) => day.synthetic);
    const revision = hashOf(days.map(({ id }) => id));
    return {
      underlying,
      first: days[0].date,
      last: days[days.length - 1].date,
      days: days.length,
      synthetic,
      revision,
    };
  });
  return spans.sort((a, b) => b.days - a.days);
}

export function marketView(
  context: Context,
  { underlying, from, to }: { underlying: string; from?: IsoDate; to?: IsoDate },
): DrawnFinding[] {
  const { date } = loadMarketDay(context, underlying);
  const surfaces = loadSurfaces(context, underlying, { from, to });
  if (surfaces.length === 0) throw new InputError(`${underlying} has no day in that period. Its last is ${date}.`);
  return marketFindings(surfaces).map(drawn);
}

export function studyView(context: Context, choice: StudyChoice): StudyView {
  const { data, facts, conclusion, notices, parts } = analyseStudy(context, choice);
  const { question } = presets.get(data.definition.preset);
  return {
    question,
    facts,
    conclusion,
    notices,
    parts: parts.map((part) => ({ ...part, findings: part.findings.map(drawn) })),
  };
}

export function tradeView(context: Context, choice: StudyChoice): DrawnFinding[] {
  const data = loadStudyData(context, findStudy(context, choice.study), choice);
  return tradeLifeFindings(data, choice.trade).map(drawn);
}

export function dayView(
  context: Context,
  { underlying, date, study }: { underlying: string; date: IsoDate; study?: string },
): DayView {
  const runs = listRunHeaders(context.db)
    .filter((run) => run.date === date && run.headline !== null)
    .filter((run) => run.underlyings.some((name) => name.toUpperCase() === underlying.toUpperCase()))
    .map(({ id, bookName }) => ({ id, bookName }));
  if (study === undefined) return { runs, tables: [] };
  const { id, definition } = findStudy(context, study);
  const days = selectStudyDays(context.db, id, date);
  return { runs, tables: days.length > 0 ? dayGrid(new StudyData(definition, days)) : [] };
}

function drawn(finding: StudyFinding): DrawnFinding {
  return finding.kind === 'table' ? finding : { ...finding, charts: finding.charts.map(summariseChart) };
}
