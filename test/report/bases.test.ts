import { spawnSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import readExcelFile from 'read-excel-file/node';
import { describe, expect, it } from 'vitest';
import { gridText } from '../../src/main/hosts/cli/runs/run-grid-text.ts';
import { reserveText, runText } from '../../src/main/hosts/cli/runs/run-text.ts';
import { modelStandings } from '../../src/presentation/basis-words.ts';
import { linesOf } from '../../src/presentation/reserve-lines.ts';
import { projectFolder } from '../support/built.ts';
import { exampleValidation } from '../support/example.ts';
import { runCli, scratchFolder, startService } from '../support/service.ts';

const hasPdfToText = spawnSync('pdftotext', ['-v']).error === undefined;
const render = async (service, format) => Buffer.from((await service.call('reports.render', { format })).bytes);
const figuresIn = (text) => text.match(/-?\d[\d,]*/g).map((figure) => Number(figure.replaceAll(',', '')));

it('rounds the lines of a reserve so that they add up', () => {
  const reserve = { method1: 10.4, priceUncertainty: { method1: 5.4 }, correlation: { method1: 2.6 } };
  const lines = { modelRisk: 10, booked: 0, priceUncertainty: 6, correlation: 2, reserve: 18 };
  expect(linesOf(reserve, 'method1')).toEqual(lines);
  expect(linesOf(reserve, 'method1', 2.8)).toEqual({
    ...lines,
    booked: -2,
    priceUncertainty: 5,
    correlation: 3,
    reserve: 16,
  });
});

it('says how a model counts over all the trades of an underlying', () => {
  const [full, part, out] = [{ admitted: true }, { admitted: false, share: 0.5 }, { admitted: false }];
  const cells = ['a', 'b', 'c', 'd'].map((model) => ({ model }));
  const standings = [
    [full, part, full, out],
    [full, full, out, out],
  ];
  const found = modelStandings({ admission: { models: cells }, standings }, cells);
  expect(found.map(({ standing }) => standing)).toEqual(['counts', 'in-part', 'some-trades', 'left-out']);
});

it('gives one reserve, less what is booked, in the terminal, the workbook and the CSV file', async () => {
  const workspaceFile = join(scratchFolder(), 'booked.plumbline');
  const policy = ['policy', 'set', 'prudence.bookedReserves=[{"amount":1000}]', '--workspace', workspaceFile];
  expect(runCli(policy).status).toBe(0);
  const service = startService({ workspaceFile, threads: 1 });
  await service.call('runs.validate', exampleValidation());
  const statement = await service.call('runs.statement', {});
  const [{ amount }] = statement.headline.reserve;

  const [total, modelRisk, booked, uncertainty] = figuresIn(runText(statement).split('netted by exposure)')[1]);
  expect([total, booked, modelRisk + booked + uncertainty]).toEqual([Math.round(amount), -1000, total]);
  expect(uncertainty).toBeGreaterThan(0);
  expect(figuresIn(reserveText(statement).match(/^Book .*/m)[0]).slice(-4)).toEqual([
    modelRisk,
    booked,
    uncertainty,
    total,
  ]);

  const sheets = await readExcelFile(await render(service, 'xlsx'));
  const [titles, netted] = sheets.find(({ sheet }) => sheet === 'Reserve').data;
  expect(netted[titles.indexOf('Reserve')]).toBeCloseTo(amount, 6);

  for (const row of parse(await render(service, 'csv'), { bom: true, columns: true, cast: true })) {
    const reserve = row['Reserve method 1'];
    expect(reserve).toBeCloseTo(row['Model risk method 1'] + row['Price uncertainty method 1'], 6);
    expect(reserve).toBeCloseTo(Math.max(0, (row['Fair value'] - row['Prudent value']) / 2), 6);
    expect(row['Spread: model'] + row['Spread: bid and ask'] + row['Spread: extrapolation']).toBeCloseTo(
      row.High - row.Low,
      9,
    );
  }
});

describe('a run of release 0.1.0', () => {
  const workspaceFile = join(scratchFolder(), 'old.plumbline');
  copyFileSync(join(projectFolder, 'test/fixtures/format-1/workspace.plumbline'), workspaceFile);
  const service = startService({ workspaceFile, threads: 1 });

  it('has a grid as fitted only', async () => {
    const grid = await service.call('runs.grid', {});
    expect(grid).toMatchObject({ basis: 'fitted', anchored: null });
    expect(gridText(grid)).toMatch(/^Prices as fitted/);
    expect(() => gridText(grid, 'anchored')).toThrow('has no anchored prices');
  });

  it.skipIf(!hasPdfToText)('is reported by the rules that it was judged by (needs pdftotext)', async () => {
    const input = await render(service, 'pdf');
    const text = spawnSync('pdftotext', ['-raw', '-', '-'], { input, encoding: 'utf8' }).stdout.replace(/\s+/g, '');
    expect(text).toMatch(/judgedonthefittedbasis.*Themedianofthepricesasfitted/);
    expect(text).not.toMatch(/anchored|middlehalf/i);
  });
});
