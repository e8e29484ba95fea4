import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { beforeAll, describe, expect, it } from 'vitest';
import { functionals } from '../../src/engine/calibration/functionals/index.ts';
import { gridModels, models } from '../../src/engine/models/index.ts';
import { addCalibrationFlags, calibrationOverridesOf } from '../../src/main/hosts/cli/calibration/flags.ts';
import { diskFile, runCli, scratchFolder, startService, textFile } from '../support/service.ts';
import { hasSharedData, marketDataPath } from '../support/shared-data.ts';
import { fitOf } from './support.ts';
import { surfaceCsv } from './surface-file.ts';

describe('the calibrate command', () => {
  const folder = scratchFolder();
  const plumbline = (...args) => runCli([...args, '--workspace', join(folder, 'test.plumbline')]);
  const calibrate = (flags) => plumbline('calibrate', '--underlying', 'IDX', ...flags.split(' '));
  const grid = '--models heston,merton --functionals ai,aae';

  beforeAll(() => {
    writeFileSync(join(folder, 'vols.csv'), surfaceCsv('2024-03-01', '2024-03-04'));
    expect(plumbline('import', join(folder, 'vols.csv'), '--underlying', 'IDX').status).toBe(0);
  });

  it('prints the same cells on one thread and on three, and the next day starts from them', () => {
    const [one, three] = [1, 3].map(
      (threads) => calibrate(`${grid} --date 2024-03-01 --json --threads ${threads}`).json.cells,
    );
    const figures = (cells) =>
      cells.map(({ model, functional, parameters, errors }) => ({ model, functional, parameters, errors }));
    expect(figures(three)).toEqual(figures(one));
    expect(one.map(({ model, functional }) => `${model} ${functional}`)).toEqual([
      'heston ai',
      'heston aae',
      'merton ai',
      'merton aae',
    ]);
    expect(Object.keys(one[0].errors)).toEqual(functionals.ids);
    const next = calibrate(`${grid} --previous-day-penalty 1 --json`).json;
    expect(next.date).toBe('2024-03-04');
    expect(next.cells[0].search.start.kappa).toBeCloseTo(one[0].parameters.kappa, 10);
  });

  it('prints tables, and the reason for a cell that has no data', () => {
    const { status, stdout, stderr } = calibrate('--models heston --functionals ai --procedures full,ewma --stability');
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /mean maturity 0\.88 years[\s\S]*ewma.*Not fitted[\s\S]*Stability of heston\/ai\/full[\s\S]*\+5/,
    );
    expect(stderr).toMatch(/heston\/ai\/ewma was not fitted.*--index-of/);
  });

  it("gives derived cells with the surface's fit, and their maps only when asked", () => {
    const derived = '--models local-vol,heston-lsv-25 --functionals ap,rp';
    const { json, stdout } = calibrate(`${derived} --json`);
    expect(json.cells.map(({ model, functional, scenario }) => [model, functional, scenario])).toEqual([
      ['local-vol', 'exact', undefined],
      ['heston-lsv-25', 'exact', undefined],
      ['local-vol', 'exact', 'low-wings'],
      ['local-vol', 'exact', 'high-wings'],
    ]);
    expect(json.marketSurface).toEqual({ fit: expect.objectContaining({ quotes: 35, givenUp: 0, shareInside: null }) });
    expect(stdout).not.toContain('logStrikes');
    expect(calibrate(`${derived} --local-vol --leverage --stability`).stdout).toMatch(
      /Quotes given up: 0 of 35.*Local vol, high wings.*2y to 3y +nothing.*Leverage of Heston LSV 25%/s,
    );
  });

  it('maps the local vol under a grid of fitted models, with the three wings in order far from the quotes', () => {
    const { localVol, periods, strikes } = calibrate('--models merton --functionals ai --local-vol --json').json
      .marketSurface;
    const far = Object.fromEntries(
      localVol.map(({ wings, values }) => [wings, values[periods.length - 1][strikes.indexOf(0.5)]]),
    );
    expect(far.low).toBeLessThan(far.central);
    expect(far.central).toBeLessThan(far.high);
  });

  it.each([
    ['--models heston,local-vol --leverage', /--leverage needs a model that has one/],
    ['--models local-vol --fix kappa=1', /No chosen model has a parameter "kappa". They have: none/],
    ['--models hestn', /Unknown model "hestn". Choose from/],
    ['--bound rho=0:-1', /lower bound is above the upper/],
    ['--models heston,heston-lsv-50 --procedures ewma --functionals ai', /No cell could be fitted/],
    ['--models heston --min-years 7 --max-years 9', /No quote of 2024-03-04 lies in the region/],
  ])('refuses %s', (flags, message) => {
    expect(calibrate(flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

it.each([
  ['', {}],
  ['--region all --no-feller', { region: 'all', regionLimits: {}, smooth: false, feller: false }],
  ['--fix kappa=2 --bound rho=-1:0', { procedures: ['constrained'], bounds: { kappa: [2, 2], rho: [-1, 0] } }],
  [
    '--procedures full,ewma --scaled-penalty 2',
    { procedures: ['penalty-scaled', 'ewma+penalty-scaled'], scaledPenalty: 2 },
  ],
  ['--procedures full,constrained --fix v0=1', { procedures: ['full', 'constrained'], bounds: { v0: [1, 1] } }],
  [
    '--maturity-density 1:2,3:1',
    {
      volumeDensity: {
        years: [
          [1, 2],
          [3, 1],
        ],
        moneyness: [],
      },
    },
  ],
])('the flags "%s" override only what they name', (flags, expected) => {
  const command = addCalibrationFlags(new Command()).parse(flags.split(' ').filter(Boolean), { from: 'user' });
  expect(calibrationOverridesOf(command.opts())).toEqual(expected);
});

it.each([
  ['calibration', '--models all', models.ids],
  ['study', '--models all', models.ids],
  ['pricing', '--models all', gridModels.ids],
  ['pricing', '--models fitted', models.ids],
  ['calibration', '--models all,derived', gridModels.ids],
  ['calibration', '--models heston --models local-vol,heston', ['heston', 'local-vol']],
])('a %s command reads "%s"', (kind, flags, expected) => {
  const command = addCalibrationFlags(new Command(), kind).parse(flags.split(' '), { from: 'user' });
  expect(calibrationOverridesOf(command.opts()).models).toEqual(expected);
});

describe.skipIf(!hasSharedData)('on real files (needs ../shared)', () => {
  const service = startService();
  const load = (options, ...path) =>
    service.call('import.market', { files: [diskFile(marketDataPath(...path))], options });

  it('reduces Heston by the VIX and its options on 15 February 2023', async () => {
    const day = { date: '2023-02-15', rate: 0.045 };
    await load({ ...day, underlying: 'SPX' }, 'spx-vix-2023-02-15', 'spx_implied_vol_20230215.csv');
    await load({ underlying: 'VIX', indexOf: 'SPX' }, 'vix-daily', 'vix-daily.csv');
    await load({ ...day, underlying: 'VIX' }, 'spx-vix-2023-02-15', 'vix_implied_vol_20230215.csv');
    const procedures = ['full', 'window-0.5', 'window-3', 'window-5', 'ewma', 'market-implied'];
    const overrides = { models: ['heston'], functionals: ['rmse'], procedures };
    const [full, ...reduced] = (await service.call('calibration.run', { underlying: 'SPX', overrides })).cells.map(
      fitOf,
    );
    for (const { parameters, errors } of reduced) {
      expect(Math.sqrt(parameters.v0)).toBeCloseTo(0.1823, 10);
      expect(errors.rmse).toBeGreaterThan(full.errors.rmse);
    }
    expect(Math.sqrt(reduced[4].parameters.theta)).toBeCloseTo(0.230947, 5);
  });

  it('takes both levels from a Cboe chain of VIX options, by parity on its longest expiry', async () => {
    await load({ underlying: 'VIX16', indexOf: 'IDX', rate: 0.003 }, 'cboe-datashop-vix', 'sample_test_data_cboe.csv');
    await service.call('import.market', {
      files: [textFile('vols.csv', surfaceCsv('2016-06-01'))],
      options: { underlying: 'IDX' },
    });
    const overrides = { models: ['heston'], functionals: ['ai'], procedures: ['market-implied'] };
    const { v0, theta } = fitOf(
      (await service.call('calibration.run', { underlying: 'IDX', overrides })).cells[0],
    ).parameters;
    expect(100 * Math.sqrt(v0)).toBeCloseTo(14.575, 3);
    expect(Math.abs(100 * Math.sqrt(theta) - 19.7)).toBeLessThan(0.1);
  });

  it('fits the most volatile day of October 2008', async () => {
    await load({ underlying: 'DAX', date: '2008-10-16', dividendYield: 0 }, 'dax-surfaces-2006-2011', 'dax-sheet.csv');
    const { cells } = await service.call('calibration.run', {
      underlying: 'DAX',
      overrides: { models: ['heston', 'bates', 'svj-cj'], functionals: ['ai'] },
    });
    const errors = Object.fromEntries(cells.map((cell) => [cell.model, fitOf(cell).errors.ai]));
    expect(errors.heston).toBeLessThan(0.03);
    expect(errors['svj-cj']).toBeLessThanOrEqual(errors.bates);
  });

  it('finds the narrow basin in which crashes make the long skew, 8% below the wide one', async () => {
    const date = '2007-03-06';
    await load({ underlying: 'DAX', date, dividendYield: 0 }, 'dax-surfaces-2006-2011', 'dax-sheet.csv');
    const overrides = { models: ['bates'], functionals: ['ap'], region: 'all' };
    const { cells } = await service.call('calibration.run', { underlying: 'DAX', date, overrides });
    expect(fitOf(cells[0]).errors.ap).toBeLessThan(5.03);
  });
});
