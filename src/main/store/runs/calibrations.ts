import type { CalibrationRequest, CalibrationResult } from '../../../engine/calibration/request.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { readStored } from '../../support/upgrade.ts';
import type { Database } from '../file/database.ts';

export interface CalibrationHeader {
  id: number;
  underlying: string;
  date: IsoDate;
  createdAt: string;
  region: string;
  cellCount: number;
}

export interface StoredCalibration extends CalibrationHeader {
  request: CalibrationRequest;
  result: CalibrationResult;
}

export interface CalibrationKey {
  underlying: string;
  date: IsoDate;
  requestHash: string;
}

const HEADER = 'id, underlying, date, created_at AS createdAt, region, cell_count AS cellCount';

/** Newest first. */
export function selectCalibrationHeaders(db: Database): CalibrationHeader[] {
  return db.prepare<[], CalibrationHeader>(`SELECT ${HEADER} FROM calibrations ORDER BY id DESC`).all();
}

export function selectCalibration(db: Database, id: number): StoredCalibration | null {
  const row = db
    .prepare<[number], CalibrationHeader & { request: string; result: string }>(
      `SELECT ${HEADER}, request, result FROM calibrations WHERE id = ?`,
    )
    .get(id);
  if (!row) return null;
  const request = readStored('calibrationRequest', row.request);
  return { ...row, request, result: readStored('calibrationResult', row.result) };
}

export function selectCalibrationResult(db: Database, key: CalibrationKey): CalibrationResult | null {
  const text = db
    .prepare<CalibrationKey, string>(
      'SELECT result FROM calibrations WHERE underlying = :underlying AND date = :date AND request_hash = :requestHash',
    )
    .pluck()
    .get(key);
  return text === undefined ? null : readStored('calibrationResult', text);
}

/** Those of the last day before `date` that has any, newest first. */
export function selectPreviousCalibrations(db: Database, underlying: string, date: IsoDate): StoredCalibration[] {
  return db
    .prepare<object, number>(
      `SELECT id FROM calibrations WHERE underlying = :underlying
         AND date = (SELECT max(date) FROM calibrations WHERE underlying = :underlying AND date < :date)
       ORDER BY id DESC`,
    )
    .pluck()
    .all({ underlying, date })
    .flatMap((id) => selectCalibration(db, id) ?? []);
}

/** Takes the place of an earlier calibration of the same request. Returns its id. */
export function insertCalibration(
  db: Database,
  key: CalibrationKey,
  { createdAt, request, result }: Pick<StoredCalibration, 'createdAt' | 'request' | 'result'>,
): number {
  const { lastInsertRowid } = db
    .prepare(
      `INSERT OR REPLACE INTO calibrations (underlying, date, request_hash, created_at, region, cell_count, result, request)
       VALUES (:underlying, :date, :requestHash, :createdAt, :region, :cellCount, :result, :request)`,
    )
    .run({
      ...key,
      createdAt,
      region: request.settings.region,
      cellCount: result.cells.length,
      result: JSON.stringify(result),
      request: JSON.stringify(request),
    });
  return Number(lastInsertRowid);
}
