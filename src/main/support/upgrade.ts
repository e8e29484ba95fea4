// Stored text is hashed and signed, so it is never rewritten. It is brought up to date each time that it is read.

import type { CalibrationRequest, CalibrationResult } from '../../engine/calibration/request.ts';
import type { Book } from '../../engine/products/book.ts';
import type { Measures, Reserve, Valuation } from '../../engine/risk/assessment.ts';
import { coverageOf } from '../../engine/risk/measures/coverage.ts';
import type { Policy } from '../../engine/risk/policy/policy.ts';
import type { FinishedRun, RunCalibration, RunHeader } from '../../engine/risk/run.ts';
import type { StudyDay } from '../../engine/studies/day.ts';
import type { StudyDefinition } from '../../engine/studies/definition.ts';

interface StoredKinds extends Omit<FinishedRun, 'header'> {
  header: RunHeader;
  headline: RunHeader['headline'] & object;
  policy: Policy;
  calibrationSettings: Policy['calibration'];
  simulationSettings: Policy['simulation'];
  book: Pick<Book, 'trades' | 'rejected' | 'warnings'>;
  runCalibration: RunCalibration;
  calibrationRequest: CalibrationRequest;
  calibrationResult: CalibrationResult;
  studyDefinition: StudyDefinition;
  studyDay: StudyDay;
}

type Upgrade = { [Kind in keyof StoredKinds]?: (stored: StoredKinds[Kind]) => unknown };

/**
 * Oldest first. Each step edits a value in place, and must leave one that is up to date as it is. An added field takes
 * the value that keeps the old meaning, which need not be its default: `{ policy: (old) => (old.basis ??= 'fitted') }`.
 * Write that value out, since a default may change later.
 */
export const UPGRADES: Upgrade[] = [
  // Release 0.1.0 judged on the prices as fitted, and anchored none.
  {
    policy: (old) => {
      old.basis ??= 'fitted';
      old.anchoring ??= { always: false, halfSpread: 0.0025, fullSample: 0.6, leastSample: 0.4 };
      old.admission.fade ??= 0.5;
      old.prudence.bookedReserves ??= [];
      // It had none of these models, so this changes nothing until the owner adds one.
      old.exclusions ??= [
        {
          models: ['local-vol', 'heston-lsv-25', 'heston-lsv-50'],
          products: ['cliquet', 'forward-start'],
          reason: 'It flattens the forward smile, on which cliquets and forward starts depend.',
        },
      ];
    },
    headline: (old) => {
      const nothing = old.reserve.map(({ currency }) => ({ amount: 0, currency }));
      old.reserveLines ??= { modelRisk: old.reserve, booked: nothing, priceUncertainty: nothing, correlation: nothing };
    },
    assessment: addMarketBasisFields,
  },
  // Nor did it say what would justify a mark.
  {
    assessment: ({ trades }) => {
      for (const { check } of trades) if (check) check.justifications ??= [];
    },
  },
  // Its alerts took any majority for a lean, and kept less of the last run.
  {
    policy: ({ alerts }) => {
      alerts.leanShare ??= 0.5;
      alerts.surfaceMiss ??= 0.005;
      alerts.immaterial ??= 0.0025;
    },
    inputs: ({ previous }) => {
      if (!previous) return;
      for (const trade of previous.trades) trade.range ??= null;
      for (const market of previous.markets) {
        market.date ??= previous.date;
        market.vols ??= [];
        market.fadingModels ??= [];
      }
    },
  },
  // Every trade was on one underlying, in its currency, and dividends were carry.
  {
    inputs: (old) => {
      old.jointMarket ??= { correlations: [], curves: [], fxVols: [], sources: [] };
      for (const market of old.markets) {
        market.currency ??= null;
        market.dividends ??= [];
      }
    },
  },
  // No book held a note or a swap, so their thresholds change no earlier verdict.
  {
    policy: (old) => {
      old.noteThresholds ??= { tolerance: 0.0025, margin: 0.01 };
      old.swapThresholds ??= { tolerance: 0.0025, margin: 0.01 };
    },
  },
  // Nor a basket or a quanto.
  {
    policy: (old) => {
      const models = ['local-vol', 'heston-lsv-50', 'heston-lsv-100', 'heston', 'bates'];
      old.baskets ??= { models, functionals: ['ai'], correlationShift: 0.1, largestRepair: 0.1 };
    },
    results: (old) => (old.joints ??= []),
    assessment: addCorrelationFields,
  },
  // Only a breach needed a decision, and there were no outside prices.
  {
    policy: (old) => {
      old.signOff ??= { uncheckedAmount: null, strict: false };
      old.alerts.externalAge ??= 5;
    },
    inputs: (old) => (old.external ??= { prices: [], sources: [], warnings: [] }),
    assessment: addCoverageFields,
  },
  // A run kept none of the last run's marks.
  {
    inputs: ({ previous }) => {
      for (const trade of previous?.trades ?? []) trade.standingMark ??= null;
    },
  },
  // Every run simulated its own prices.
  { header: (old) => (old.pricesFrom ??= null) },
  // All paths were pseudo-random.
  { simulationSettings: (old) => (old.sampler ??= 'pseudo-random') },
];

function addMarketBasisFields(assessment: StoredKinds['assessment']): void {
  const { markets } = assessment;
  if (markets.some(({ standings }) => standings)) return;
  for (const market of markets) market.standings = [market.admission.cells];
  const { valuations, reserves } = figuresIn(assessment);
  for (const valuation of valuations) {
    const unknown = { cell: null, onBound: [] };
    const fitted = { low: valuation.low, high: valuation.high };
    Object.assign(valuation, { fitted, fittedMeasures: null, spread: null, ends: { low: unknown, high: unknown } });
    Object.assign(valuation, { standing: 0, isBeyondQuotes: false, vanilla: null });
  }
  for (const reserve of reserves) reserve.priceUncertainty ??= { method1: 0, method2: 0 };
}

function addCorrelationFields(assessment: StoredKinds['assessment']): void {
  if (assessment.joints) return;
  assessment.joints = [];
  const { valuations, measures, reserves } = figuresIn(assessment);
  for (const valuation of valuations) Object.assign(valuation, { joint: null, correlations: [] });
  for (const { split } of measures) split.correlation = { value: 0, standardError: 0 };
  for (const reserve of reserves) reserve.correlation = { method1: 0, method2: 0 };
}

function addCoverageFields(assessment: StoredKinds['assessment']): void {
  if (assessment.coverage) return;
  const { trades, totals, groups, exposures } = assessment;
  for (const trade of trades) trade.external = null;
  for (const total of [...totals, ...Object.values(groups).flat()]) {
    total.pricedCount = total.tradeCount - total.verdicts.unpriced;
  }
  // On the fitted basis the whole of an exposure has model risk, and the quotes add nothing.
  for (const exposure of exposures) {
    const { fairValue, expectedValue, prudentValue } = exposure;
    const modelled = { fairValue, expectedValue, prudentValue: prudentValue.value };
    exposure.steps = { modelled, prudentOnQuotes: prudentValue.value };
  }
  // The policy's rates are in another document, so each currency keeps its own amount.
  Object.assign(assessment, coverageOf({ reporting: null, rates: {} }, trades));
}

function figuresIn({ trades, totals, groups, exposures }: StoredKinds['assessment']): {
  valuations: Valuation[];
  measures: Measures[];
  reserves: Reserve[];
} {
  const valuations = trades.flatMap(({ valuation }) => valuation ?? []);
  const holders = [...valuations, ...totals, ...Object.values(groups).flat()];
  const netted = [...totals.map(({ nettedReserve }) => nettedReserve), ...exposures];
  const reserves = [...holders.map(({ reserve }) => reserve), ...netted];
  return { valuations, measures: holders.map(({ measures }) => measures), reserves };
}

/** Where one kind lies within another, so that a step is written once for all the places that hold its kind. */
const PARTS: Upgrade = {
  header: ({ headline }) => upgrade('headline', headline),
  inputs: ({ policy, book, markets, previous }) => {
    upgrade('policy', policy);
    upgrade('book', book);
    upgrade('headline', previous?.headline);
    for (const { calibration } of markets) upgrade('calibrationRequest', calibration);
  },
  results: ({ markets }) => markets.map((market) => upgrade('runCalibration', market)),
  assessment: ({ headline, changes }) => {
    upgrade('headline', headline);
    upgrade('headline', changes?.headline);
  },
  policy: upgradeSettings,
  studyDefinition: upgradeSettings,
  calibrationRequest: ({ settings }) => upgrade('calibrationSettings', settings),
};

function upgradeSettings({ calibration, simulation }: Policy | StudyDefinition): void {
  upgrade('calibrationSettings', calibration);
  upgrade('simulationSettings', simulation);
}

function upgrade<Kind extends keyof StoredKinds>(kind: Kind, value?: StoredKinds[Kind] | null): void {
  if (value) for (const step of [...UPGRADES, PARTS]) step[kind]?.(value);
}

/** What this or any earlier release stored, in today's shape. Never hash or store what it returns in the text's place. */
export function readStored<Kind extends keyof StoredKinds>(kind: Kind, text: string): StoredKinds[Kind] {
  return upgraded(kind, JSON.parse(text));
}

/** For a stored value that is parsed already. It is edited in place. */
export function upgraded<Kind extends keyof StoredKinds>(kind: Kind, value: StoredKinds[Kind]): StoredKinds[Kind] {
  upgrade(kind, value);
  return value;
}

/** A finished run exactly as it is stored: JSON texts, to be hashed and moved whole. */
export type RunDocuments = Record<keyof FinishedRun, string>;

export function readRun(documents: RunDocuments): FinishedRun {
  return readRunWith(documents, (text) => JSON.parse(text));
}

/** For documents that are held in another form than text. */
export function readRunWith<Form>(
  documents: Record<keyof FinishedRun, Form>,
  parse: (stored: Form) => unknown,
): FinishedRun {
  const read = <Kind extends keyof FinishedRun>(kind: Kind): FinishedRun[Kind] =>
    upgraded(kind, parse(documents[kind]) as StoredKinds[Kind]) as FinishedRun[Kind];
  return { header: read('header'), inputs: read('inputs'), results: read('results'), assessment: read('assessment') };
}
