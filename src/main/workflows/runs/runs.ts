import { randomInt } from 'node:crypto';
import { formatCount } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { RunHeader, RunInputs } from '../../../engine/risk/run.ts';
import { hashDocuments } from '../../signing/run-hashes.ts';
import type { SignOffStatus } from '../../signing/sign-off.ts';
import { transact } from '../../store/file/database.ts';
import { dropKeptPrices, hasKeptPrices, keepPrices, loadKeptPrices } from '../../store/runs/kept-prices.ts';
import {
  clearRunCells,
  clearRunFits,
  loadRunCalibrations,
  loadRunCells,
  saveRunCalibration,
  saveRunCell,
} from '../../store/runs/progress.ts';
import {
  deleteRun,
  findRunHeader,
  finishRun,
  insertUnfinishedRun,
  isRunFinished,
  listRunHeaders,
  loadRunBody,
  type WrittenOutputs,
} from '../../store/runs/runs.ts';
import { collectGarbage, LONG_BOOK } from '../../support/memory.ts';
import { PRODUCT_VERSION } from '../../support/version.ts';
import { calibrateOrReuse } from '../calibration/calibrate.ts';
import type { Context } from '../context.ts';
import { computeRunAs } from '../recompute.ts';
import { signOffSummaries } from '../signing/state.ts';
import { pricingHashOf } from './pricing-hash.ts';

/** Crockford's base 32, which has no letters that read as digits. */
const ID_LETTERS = '0123456789abcdefghjkmnpqrstvwxyz';
const ID_LENGTH = 8;

/** In this process. A run that another program is working on shows as unfinished. */
const running = new Set<string>();

export interface ListedRun extends RunHeader {
  isRunning: boolean;
  signOff: SignOffStatus;
}

export function listRuns(context: Context): ListedRun[] {
  const signOffs = signOffSummaries(context);
  return listRunHeaders(context.db).map((header) => ({
    ...header,
    isRunning: running.has(header.id),
    signOff: signOffs.get(header.id)?.status ?? 'draft',
  }));
}

/** Call it in a transaction. */
export function startRun(context: Context, inputs: RunInputs): RunHeader {
  const { date, book, markets, missingMarkets, synthetic, policyVersion } = inputs;
  const suffix = Array.from({ length: ID_LENGTH }, () => ID_LETTERS[randomInt(ID_LETTERS.length)]).join('');
  const header = {
    id: `${date.replaceAll('-', '')}-${suffix}`,
    createdAt: context.now(),
    createdBy: context.actor,
    date,
    bookName: book.name,
    underlyings: [...markets, ...missingMarkets].map(({ underlying }) => underlying),
    tradeCount: book.trades.length + book.rejected.length,
    synthetic,
    policyVersion,
    pricesFrom: null,
    headline: null,
  };
  insertUnfinishedRun(context.db, header, inputs);
  const summary = `Run ${header.id} started: ${book.name} on ${date} under policy version ${policyVersion}`;
  context.log('run.start', { summary, runId: header.id });
  return header;
}

/** Computes whatever the run still lacks, storing each piece as it comes. */
export async function completeRun(
  context: Context,
  header: RunHeader,
  { reusesPrices = false } = {},
): Promise<RunHeader> {
  const { db } = context;
  const { id } = header;
  const inputs = loadRunBody(db, id, 'inputs');
  if (inputs.productVersion !== PRODUCT_VERSION) {
    throw new InputError(`Run ${id} was started by version ${inputs.productVersion}. Validate the book again.`);
  }
  if (running.has(id)) throw new InputError(`Run ${id} is running already.`);
  running.add(id);
  context.changed();
  try {
    const pricingHash = pricingHashOf(inputs);
    const kept = reusesPrices ? loadKeptPrices(db, pricingHash) : null;
    if (header.tradeCount > LONG_BOOK) collectGarbage();
    const { movedBarriers, ...outputs } = await computeRunAs('priceRunForStore', context, inputs, {
      calibrations: loadRunCalibrations(db, id),
      cells: kept?.cells ?? loadRunCells(db, id),
      movedBarriers: kept?.movedBarriers,
      calibrate: ({ underlying, calibration }, onProgress) =>
        calibrateOrReuse(context, underlying, calibration, onProgress),
      onCalibration: (market, calibration) => {
        saveRunCalibration(db, id, market, calibration);
        context.changed();
      },
      onCell: (cell) => {
        saveRunCell(db, id, cell);
        context.changed();
      },
    });
    const pricesFrom = kept?.runId ?? null;
    return transact(db, () => {
      // Another program may have finished or discarded this run meanwhile, or let the reused prices go.
      if (isRunFinished(db, findRunHeader(db, id).id)) return findRunHeader(db, id);
      storeOutputs(context, { ...header, pricesFrom }, inputs, outputs);
      if (pricesFrom) clearRunCells(db, id);
      if (!pricesFrom || hasKeptPrices(db, pricesFrom)) keepPrices(db, pricingHash, pricesFrom ?? id, movedBarriers);
      return findRunHeader(db, id);
    });
  } finally {
    running.delete(id);
  }
}

function storeOutputs(context: Context, header: RunHeader, inputs: RunInputs, outputs: WrittenOutputs): void {
  const { id, tradeCount, pricesFrom } = header;
  const hashes = hashDocuments(finishRun(context.db, header, inputs, outputs));
  clearRunFits(context.db, id);
  const breaches = formatCount(outputs.headline.verdicts.breach, 'breach', 'breaches');
  const reuse = pricesFrom ? `, on the prices of run ${pricesFrom}` : '';
  const summary = `Run ${id} finished: ${formatCount(tradeCount, 'trade')}, ${breaches}${reuse}`;
  context.log('run.finish', { summary, runId: id, hashes });
}

/** With no run named, the newest that is unfinished. One that has finished is left as it is. */
export async function resumeRun(context: Context, { run }: { run?: string }): Promise<RunHeader> {
  const header = run
    ? findRunHeader(context.db, run)
    : listRunHeaders(context.db).find(({ headline }) => headline === null);
  if (!header) throw new InputError('The workspace has no unfinished run.');
  return header.headline === null ? completeRun(context, header) : header;
}

export function discardRun(context: Context, { run }: { run: string }): RunHeader {
  const { db } = context;
  return transact(db, () => {
    const header = findRunHeader(db, run);
    const { id } = header;
    if (running.has(id)) throw new InputError(`Run ${id} is running. Cancel it first.`);
    const signOffs = signOffSummaries(context);
    if ([...signOffs.values()].some(({ supersededBy }) => supersededBy === id)) {
      throw new InputError(`Run ${id} supersedes a signed run, so it must be kept.`);
    }
    if (signOffs.has(id)) throw new InputError(`Run ${id} is signed, so it can only be superseded.`);
    dropKeptPrices(db, id);
    clearRunFits(db, id);
    clearRunCells(db, id);
    deleteRun(db, id);
    context.log('run.discard', { summary: `Run ${id} of ${header.bookName} discarded`, runId: id });
    return header;
  });
}
