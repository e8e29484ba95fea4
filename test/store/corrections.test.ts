import { expect, test } from 'vitest';
import { manyDaysCsv } from '../support/example.ts';
import { startService, textFile } from '../support/service.ts';

const [FIRST, SECOND] = ['2020-01-06', '2020-01-13'];
const BOOK =
  'trade_id,underlying,product,option_type,strike,maturity_date,quantity\nT1,SYNTH,european,call,100,2020-06-19,1';
const calibration = { models: ['black-scholes'], functionals: ['ap'] };

test('a calibration is neither reused nor built on once its quotes or rates are corrected', async () => {
  const service = startService({ threads: 1 });
  const bringIn = (text) =>
    service.call('import.market', { files: [textFile('days.csv', text)], options: { underlying: 'SYNTH' } });
  const calibrate = (date, more) =>
    service.call('calibration.run', { underlying: 'SYNTH', date, overrides: { ...calibration, ...more } });
  const nextDayFlags = async () =>
    (await calibrate(SECOND, { procedures: ['previous-day'] })).cells[0].outcome.value.flags.map(({ kind }) => kind);
  const validate = async () => {
    await service.call('runs.validate', {
      book: { file: textFile('book.csv', BOOK) },
      date: FIRST,
      overrides: { calibration, simulation: { paths: 100 } },
    });
    return (await service.call('log.read', { containing: `SYNTH on ${FIRST}` })).entries.length;
  };
  await bringIn(manyDaysCsv(2));
  const { id } = await calibrate(FIRST);
  expect(await validate()).toBe(1);
  expect(await nextDayFlags()).not.toContain('no-previous-fit');

  await bringIn(manyDaysCsv(1).replaceAll(',0.02,0', ',0.03,0'));
  expect((await service.call('calibration.show', { id })).isOutdated).toBe(true);
  expect(await nextDayFlags()).toContain('no-previous-fit');
  expect(await validate()).toBe(2);
});
