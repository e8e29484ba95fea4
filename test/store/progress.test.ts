import { expect, test } from 'vitest';
import { jobs } from '../../src/main/compute/jobs/index.ts';
import { openWorkspace } from '../../src/main/store/file/workspace.ts';
import { saveRunCalibration, saveRunCell } from '../../src/main/store/runs/progress.ts';
import { insertUnfinishedRun, loadFinishedRun, loadRunDocuments } from '../../src/main/store/runs/runs.ts';
import { recomputeRun } from '../../src/main/workflows/recompute.ts';
import { fewTradesValidation, open } from '../sign-off/support.ts';
import { inlineJobContext } from '../support/service.ts';

test.each([
  ['with', ['black-scholes', 'local-vol', 'heston-lsv-50']],
  ['without', ['black-scholes', 'merton']],
])('a run %s local vol resumes to the same bits, whichever cells were stored', async (_with, models) => {
  const service = open();
  const overrides = { calibration: { models, functionals: ['ai'] }, simulation: { paths: 640 } };
  const { id } = await service.call('runs.validate', fewTradesValidation(overrides));
  const db = openWorkspace(service.workspaceFile);
  const { header, inputs, results } = loadFinishedRun(db, id);
  const { fits, sample } = results.markets[0];
  const compute = (name, input, listeners) => jobs[name](input, inlineJobContext(listeners));
  const cells = [];
  await recomputeRun({ progress: () => {}, compute }, inputs, [{ fits, sample }], (cell) => cells.push(cell));
  const outputsOf = (run) => ['results', 'assessment'].map((name) => loadRunDocuments(db, run)[name]);
  for (const parity of [0, 1]) {
    const run = `interrupted-${parity}`;
    insertUnfinishedRun(db, { ...header, id: run, headline: null }, inputs);
    saveRunCalibration(db, run, 0, { fits, sample });
    for (const finished of cells) if (finished.cell % 2 === parity) saveRunCell(db, run, finished);
    await service.call('runs.resume', { run });
    expect(outputsOf(run)).toEqual(outputsOf(id));
  }
  db.close();
});
