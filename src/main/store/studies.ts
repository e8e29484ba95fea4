import type { IsoDate } from '../../engine/market/dates.ts';
import type { StudyDay } from '../../engine/studies/day.ts';
import type { StudyDefinition } from '../../engine/studies/definition.ts';
import { readStored } from '../support/upgrade.ts';
import type { Database } from './file/database.ts';

export interface StudyRecord {
  /** From the hash of the definition, so that the same request finds the same study. */
  id: string;
  definition: StudyDefinition;
  /** When it was last started or resumed. */
  startedAt: string;
  /** A hash of the market data that it was planned on. */
  marketStamp: string;
}

export interface StoredStudy extends StudyRecord {
  firstDate: IsoDate;
  lastDate: IsoDate;
  plannedDays: number;
  finishedDays: number;
}

export interface DayHashes {
  date: IsoDate;
  /** Of all that the day's result depends on. */
  inputHash: string;
  /** Of all that its calibration depends on. */
  fitHash: string;
}

/** Replaces an earlier plan of the same study. */
export function saveStudyPlan(db: Database, study: StudyRecord, days: readonly DayHashes[]): void {
  db.prepare('DELETE FROM study_days WHERE study_id = ?').run(study.id);
  db.prepare(
    `INSERT INTO studies VALUES (:id, :definition, :startedAt, :marketStamp)
     ON CONFLICT (id) DO UPDATE SET started_at = :startedAt, market_stamp = :marketStamp`,
  ).run({ ...study, definition: JSON.stringify(study.definition) });
  const insert = db.prepare('INSERT INTO study_days VALUES (?, ?, ?)');
  for (const { date, inputHash } of days) insert.run(study.id, date, inputHash);
}

/** The latest first. */
export function selectStudies(db: Database): StoredStudy[] {
  return db
    .prepare<[], Omit<StoredStudy, 'definition'> & { definition: string }>(
      `SELECT id, definition, started_at AS startedAt, market_stamp AS marketStamp, min(date) AS firstDate,
         max(date) AS lastDate, count(*) AS plannedDays, count(study_results.input_hash) AS finishedDays
       FROM studies JOIN study_days ON study_id = id LEFT JOIN study_results USING (input_hash)
       GROUP BY id ORDER BY started_at DESC, id`,
    )
    .all()
    .map((row) => ({ ...row, definition: readStored('studyDefinition', row.definition) }));
}

export function hasStudyResult(db: Database, inputHash: string): boolean {
  return db.prepare('SELECT 1 FROM study_results WHERE input_hash = ?').get(inputHash) !== undefined;
}

export function insertStudyResult(db: Database, { inputHash, fitHash }: DayHashes, day: StudyDay): void {
  db.prepare('INSERT OR IGNORE INTO study_results VALUES (?, ?, ?)').run(inputHash, fitHash, JSON.stringify(day));
}

/** Any stored day that was calibrated from the same inputs. */
export function selectDayWithFits(db: Database, fitHash: string): StudyDay | null {
  const text = db.prepare<[string], string>('SELECT day FROM study_results WHERE fit_hash = ?').pluck().get(fitHash);
  return text === undefined ? null : readStored('studyDay', text);
}

/** The finished days, rising; with a date, that one alone. */
export function selectStudyDays(db: Database, id: string, date?: IsoDate): StudyDay[] {
  return db
    .prepare<object, string>(
      `SELECT day FROM study_days JOIN study_results USING (input_hash)
       WHERE study_id = :id AND date = coalesce(:date, date) ORDER BY date`,
    )
    .pluck()
    .all({ id, date: date ?? null })
    .map((text) => readStored('studyDay', text));
}

export function deleteStudyPlan(db: Database, id: string): void {
  db.prepare('DELETE FROM study_days WHERE study_id = ?').run(id);
  db.prepare('DELETE FROM studies WHERE id = ?').run(id);
}

export function deleteUnusedStudyResults(db: Database): void {
  db.prepare('DELETE FROM study_results WHERE input_hash NOT IN (SELECT input_hash FROM study_days)').run();
}
