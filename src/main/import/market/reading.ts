import type { DatedCurve } from '../../../engine/market/curve.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import type { CurrencyCurve } from '../../../engine/market/joint-market.ts';
import type { QuotedDay } from '../../../engine/market/quotes/quoted-day.ts';
import type { DroppedQuote } from '../../../engine/market/quotes/raw-quote.ts';
import type { DataFinding, LevelHistory, Surface } from '../../../engine/market/surface.ts';
import type { Question } from '../table/question.ts';
import type { SavedMapping } from './columns/mapping.ts';
import type { MarketInput } from './options.ts';
import type { SheetPreview } from './preview.ts';
import type { DividendSchedule, MarketRecord } from './records/record.ts';
import type { RejectedRow } from './table.ts';

/** What the workspace already holds of one underlying. */
export interface KnownUnderlying {
  curves: DatedCurve[];
  closes: LevelHistory;
  /** Each holds from its date, or else on every day, unless a later one in the list does. */
  dividendSchedules?: DividendSchedule[];
  /** The closes, and on other days the spots that surfaces state. */
  spots: LevelHistory;
  /** The spots of the surfaces, stated or implied. */
  surfaceSpots?: LevelHistory;
  volatilityIndex?: string;
  currency?: string;
  /** A user set it, so it outranks what a file says. */
  isCurrencySet?: boolean;
}

/** What bears on an import: the mappings, and what is held of the underlying that the request names. */
export interface KnownMarket extends KnownUnderlying {
  mappings: SavedMapping[];
  /** By rising date. */
  currencyCurves?: CurrencyCurve[];
  /** Oldest first. Their underlyings may have nothing else in the workspace. */
  storedDividends?: DividendSchedule[];
  /** Every underlying, where the request leaves it to the files to name theirs. */
  underlyings?: (KnownUnderlying & { name: string })[];
}

export interface ReadRequest extends MarketInput {
  known: KnownMarket;
}

/** A day as it was read, from which it can be built again. */
export interface DayAsRead {
  quoted: QuotedDay;
  /** What was said in reading its files. */
  notes: DataFinding[];
  unreadable: DroppedQuote[];
}

export interface ImportedDay {
  surface: Surface;
  findings: DataFinding[];
  dropped: DroppedQuote[];
  /** Kept where the surface changes with the dividends. */
  asRead?: DayAsRead;
  spotIsImplied: boolean;
  synthetic: boolean;
  /** Positions among the request's files; the curve file comes after them. */
  sources: number[];
}

export type ImportedSeries = { source: number } & (
  | { kind: 'curves'; rows: DatedCurve[] }
  | { kind: 'closes'; rows: LevelHistory }
  | { kind: 'holidays'; rows: IsoDate[] }
  /** Of the underlying's volatility index, which is kept under its own name. */
  | { kind: 'index-closes'; index: string; rows: LevelHistory }
);

/** All that an import would store. */
export interface MarketContents {
  /** The first, where there are several. Empty where the files are of none, as FX vols are. */
  underlying: string;
  underlyings: string[];
  /** By rising date. */
  days: (ImportedDay & { underlying: string })[];
  series: (ImportedSeries & { underlying: string })[];
  records: (MarketRecord & { source: number })[];
  /** As the quotes name them. */
  currencies: { underlying: string; currency: string; source: number }[];
  /** Rows and quotes at fault. A quote passed over for the other side of its strike is only among its day's dropped. */
  rejected: RejectedRow[];
  /** About the files; each day's findings repeat those of its own. */
  notes: DataFinding[];
  mappingToSave?: SavedMapping;
}

export interface ImportProblem {
  /** For the command line, with the flags that help. */
  message: string;
  /** For a dialog. */
  text: string;
  question: Question | null;
  needsMapping: boolean;
}

/** Plain data, since it may come from another process. `preview` is of the file at fault, or else of the first. */
export type ReadOutcome = { preview: SheetPreview | null } & (
  | { contents: MarketContents; problem: null }
  | { contents: null; problem: ImportProblem }
);

/** Reports progress and lets other work, and a cancellation, through. */
export type Pause = (fraction: number, step: string) => Promise<void>;
