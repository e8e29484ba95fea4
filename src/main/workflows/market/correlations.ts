import { remembered } from '../../../common/remembered.ts';
import { inversePair, pairNamed } from '../../../engine/market/currencies.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { historicalCorrelation } from '../../../engine/market/historical-correlation.ts';
import type { PairCorrelation } from '../../../engine/market/joint-market.ts';
import type { LevelHistory } from '../../../engine/market/surface.ts';
import type { SourceHash } from '../../../engine/risk/run.ts';
import { subjectOf } from '../../import/market/records/record.ts';
import { selectRecords } from '../../store/market/records.ts';
import { selectSpotHistory, selectUnderlyingNames } from '../../store/market/series.ts';
import { selectHistorySources } from '../../store/market/series-sources.ts';
import type { Context } from '../context.ts';
import { isSameName } from './records.ts';

export interface FoundCorrelation extends PairCorrelation {
  sources: SourceHash[];
  /** Of an estimate: how many returns it rests on, and the day of its first close. */
  sample: { returns: number; from: IsoDate } | null;
}

interface KeptHistory {
  /** The name that the workspace has it under. */
  kept: string;
  closes: LevelHistory;
}

/** Null where neither a file nor the histories give it. */
export type CorrelationFinder = (first: string, second: string) => FoundCorrelation | null;

/**
 * A file's correlation as of the day, or else an estimate from the closes. Underlyings come back as they were asked
 * for. A currency pair comes back the way round that the data quote it, with the sign that goes with that.
 */
export function correlationFinder({ db }: Context, date: IsoDate): CorrelationFinder {
  const records = selectRecords(db, 'correlations', date);
  const bySubject = new Map(records.map((record, at) => [record.subject, at]));
  const inFiles = [...new Set(records.flatMap(({ contents }) => [contents.first, contents.second]))];
  const withCloses = selectUnderlyingNames(db);
  const spellings = new Map<string, string[]>();
  const spellingsOf = (name: string): string[] =>
    remembered(spellings, name, () => inFiles.filter((other) => namesTheSame(name, other)));
  const read = new Map<string, KeptHistory>();
  const historyOf = (name: string): KeptHistory =>
    remembered(read, name, () => {
      const kept = (pairNamed(name) && withCloses.find((other) => namesTheSame(name, other))) || name;
      return { kept, closes: selectSpotHistory(db, kept) };
    });

  const fromFile: CorrelationFinder = (first, second) => {
    const places = spellingsOf(first).flatMap((one) =>
      spellingsOf(second).flatMap((other) => bySubject.get(subjectOf([one, other])) ?? []),
    );
    if (places.length === 0) return null;
    const { contents, source } = records[Math.max(...places)];
    const [one, other] = [first, second].map(
      (name) => (pairNamed(name) && [contents.first, contents.second].find((own) => namesTheSame(name, own))) || name,
    );
    return { ...contents, first: one, second: other, origin: 'file', sources: [source], sample: null };
  };

  const fromHistory: CorrelationFinder = (first, second) => {
    const histories = [first, second].map(historyOf);
    const estimate = historicalCorrelation(histories[0].closes, histories[1].closes, date);
    if (!estimate) return null;
    const { correlation, returns, from, to } = estimate;
    const sources = histories.flatMap(({ kept, closes }) =>
      selectHistorySources(
        db,
        kept,
        closes.filter((close) => close.date >= from && close.date <= to),
      ),
    );
    const [one, other] = histories.map(({ kept }) => pairNamed(kept) ?? kept);
    const figures = { correlation, low: null, high: null };
    return { first: one, second: other, ...figures, date: to, origin: 'history', sources, sample: { returns, from } };
  };

  return (first, second) => fromFile(first, second) ?? fromHistory(first, second);
}

/** The same underlying, or the same currency pair either way round. */
export function namesTheSame(one: string, other: string): boolean {
  const pair = pairNamed(one);
  return pair ? [pair, inversePair(pair)].includes(pairNamed(other) ?? '') : isSameName(one, other);
}
