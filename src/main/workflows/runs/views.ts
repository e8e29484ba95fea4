import type { CalibrationRequest } from '../../../engine/calibration/request.ts';
import { InputError } from '../../../engine/errors.ts';
import { detailsByTrade } from '../../../engine/products/book.ts';
import { productFacts } from '../../../engine/risk/labels.ts';
import { wantsAnchoring } from '../../../engine/risk/policy/policy.ts';
import { groupTrades } from '../../../engine/risk/pricing/groups.ts';
import { runCellsOf } from '../../../engine/risk/pricing/joint-cells.ts';
import type { FinishedRun, PriceColumn, RunCalibration, RunHeader } from '../../../engine/risk/run.ts';
import { admit } from '../../../engine/risk/verdict/admission.ts';
import { factsOf, sameName } from '../../../engine/risk/verdict/trade-facts.ts';
import type { RunGrid, RunOverview, RunStatement, RunTrade, TradeSummary } from '../../../presentation/run-views.ts';
import { summariseTrade } from '../../../presentation/run-views.ts';
import type { Database } from '../../store/file/database.ts';
import { keptUntilOutsideWrite } from '../../store/file/memory.ts';
import { loadRunCalibrations, loadRunValues } from '../../store/runs/progress.ts';
import { findRunHeader, loadFinishedRun, loadRunBody } from '../../store/runs/runs.ts';
import type { Context } from '../context.ts';
import { labelled, tradeViewOf } from './cell-prices.ts';

interface RunChoice {
  run?: string;
}

const lastOpened = keptUntilOutsideWrite<{ run?: FinishedRun }>(() => ({}));

/** Screens ask about one run many times, and a large one takes long to parse. */
export function openRun(db: Database, wanted?: string): FinishedRun {
  const { id } = findRunHeader(db, wanted);
  const last = lastOpened(db);
  if (last.run?.header.id !== id) last.run = loadFinishedRun(db, id);
  return last.run;
}

function overviewOf({ header, inputs, results, assessment }: FinishedRun): RunOverview {
  const { trades, largestReserves, ...rest } = assessment;
  return {
    header,
    policy: inputs.policy,
    overrides: inputs.overrides,
    cells: results.cells.map(labelled),
    ...rest,
    largestReserves: largestReserves.map((index) => trades[index]),
  };
}

export function showRunOverview({ db }: Context, { run }: RunChoice): RunOverview {
  return overviewOf(openRun(db, run));
}

export function showRunStatement({ db }: Context, { run }: RunChoice): RunStatement {
  const opened = openRun(db, run);
  const { cells, ...overview } = overviewOf(opened);
  const { rejected, warnings, edits = [] } = opened.inputs.book;
  const details = detailsByTrade(opened.inputs.book);
  const trades = opened.assessment.trades.map(({ id }, index) => ({
    ...tradeViewOf(opened, cells, index),
    details: details.get(id),
  }));
  return { ...overview, cells, trades, rejected, warnings, handEdits: edits };
}

/** Null while the run is unfinished, and for a trade that it does not hold. */
export function showTrade({ db }: Context, { run, trade }: RunChoice & { trade: string }): RunTrade | null {
  if (findRunHeader(db, run).headline === null) return null;
  const opened = openRun(db, run);
  const index = opened.assessment.trades.findIndex(({ id }) => id === trade);
  if (index < 0) return null;
  const reserveMethod = opened.inputs.policy.prudence.method;
  return {
    ...tradeViewOf(opened, opened.results.cells.map(labelled), index),
    reserveMethod,
    source: { book: opened.inputs.book.name, version: opened.inputs.book.version, date: opened.inputs.date },
    details: detailsByTrade(opened.inputs.book).get(trade),
  };
}

export function showRunRows({ db }: Context, { run }: RunChoice): TradeSummary[] {
  const { inputs, assessment } = openRun(db, run);
  return assessment.trades.map((trade) => summariseTrade(trade, inputs.policy, productFacts));
}

export function showRunGrid(context: Context, choice: RunChoice): RunGrid {
  const header = findRunHeader(context.db, choice.run);
  if (header.headline === null) return unfinishedGrid(context.db, header);
  const { inputs, results, assessment } = openRun(context.db, header.id);
  const byRow = (columns: PriceColumn[]): RunGrid['prices'] =>
    assessment.trades.map((_, index) => columns.map(({ values }) => values[index] ?? null));
  return {
    header,
    basis: inputs.policy.basis,
    cells: results.cells.map(labelled),
    admissions: assessment.markets.map(({ underlying, admission, standings }) => ({
      underlying,
      admission,
      standings,
    })),
    joints: assessment.joints.map(({ underlying, admission, standings }) => ({ underlying, admission, standings })),
    rows: showRunRows(context, { run: header.id }),
    prices: byRow(results.prices),
    anchored: results.anchored ? byRow(results.anchored) : null,
  };
}

function unfinishedGrid(db: Database, header: RunHeader): RunGrid {
  const inputs = loadRunBody(db, header.id, 'inputs');
  const { markets, policy } = inputs;
  const cells = runCellsOf(inputs).map(labelled);
  const rows = factsOf(inputs).map((facts) => summariseTrade(facts, policy, productFacts));
  const groups = groupTrades(inputs);
  // Release 0.1.0 also stored the cell that is bumped for vega, after the last.
  const finished = loadRunValues(db, header.id).filter(({ cell }) => cell < cells.length);
  const byRow = (kind: 'values' | 'anchored'): RunGrid['prices'] => {
    const prices = rows.map(() => cells.map((): number | null => null));
    for (const { group, cell, [kind]: values } of finished) {
      for (const [slot, value] of values.entries()) prices[groups[group].trades[slot]][cell] = value;
    }
    return prices;
  };
  const admissions = [...loadRunCalibrations(db, header.id)].map(([market, { fits }]) => ({
    underlying: markets[market].underlying,
    admission: admit(fits, policy.admission),
    standings: [],
  }));
  const anchored = wantsAnchoring(policy) ? byRow('anchored') : null;
  return { header, basis: policy.basis, cells, admissions, joints: [], rows, prices: byRow('values'), anchored };
}

/** `fits` is empty until the underlying has been calibrated. */
export function showRunFits(
  { db }: Context,
  { run, underlying }: RunChoice & { underlying: string },
): { request: CalibrationRequest; fits: RunCalibration['fits'] } {
  const { id, headline } = findRunHeader(db, run);
  const finished = headline === null ? null : openRun(db, id);
  const { markets } = finished?.inputs ?? loadRunBody(db, id, 'inputs');
  const index = markets.findIndex((market) => sameName(market.underlying, underlying));
  if (index < 0) throw new InputError(`Run ${id} has no surface of ${underlying}.`);
  const calibration = finished?.results.markets[index] ?? loadRunCalibrations(db, id).get(index);
  return { request: markets[index].calibration, fits: calibration?.fits ?? [] };
}
