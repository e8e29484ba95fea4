import { beforeAll, expect, test } from 'vitest';
import { exampleValidation, slowOverrides } from '../support/example.ts';
import { startService } from '../support/service.ts';

const pricesOf = async (service, run) => (await service.call('runs.grid', { run })).prices;
let undisturbed;

beforeAll(async () => {
  const service = startService({ threads: 2 });
  undisturbed = await pricesOf(service, (await service.call('runs.validate', exampleValidation(slowOverrides))).id);
});

async function untilPartlyPriced(service) {
  const hasPrices = async () => {
    const [run] = await service.call('runs.list', {});
    return run !== undefined && (await pricesOf(service, run.id)).at(-1)?.some((price) => price !== null);
  };
  await expect.poll(hasPrices, { timeout: 100_000, interval: 20 }).toBe(true);
}

const interruptions = {
  'the engine process is killed': [
    async (service) => process.kill((await service.engineStatus()).pid, 'SIGKILL'),
    /engine process stopped/,
  ],
  'the user cancels': [(service) => service.cancelAll(), /abort/i],
};

test.each(Object.keys(interruptions))('%s: the run is unfinished, and resumes to the same prices', async (name) => {
  const [interrupt, message] = interruptions[name];
  const service = startService({ threads: 2 });
  const events = [];
  service.subscribe(({ type }) => events.push(type));
  const run = service.call('runs.validate', exampleValidation(slowOverrides)).catch((error) => error);
  await untilPartlyPriced(service);
  await interrupt(service);
  expect((await run).message).toMatch(message);
  expect(events.includes('engine-stopped')).toBe(name.includes('killed'));

  const [unfinished] = await service.call('runs.list', {});
  expect(unfinished).toMatchObject({ headline: null, isRunning: false });
  await service.call('runs.resume', { run: unfinished.id });
  expect(await pricesOf(service, unfinished.id)).toEqual(undisturbed);
});
