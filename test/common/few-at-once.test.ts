import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { fewAtOnce } from '../../src/common/few-at-once.ts';

it('begins no more work once some has failed', async () => {
  const begun = [];
  const work = async (item) => {
    begun.push(item);
    if (item === 'first') throw new Error('broken');
    await Promise.resolve();
  };
  await expect(fewAtOnce(['first', 'second', 'third', 'fourth'], 2, work)).rejects.toThrow('broken');
  await setImmediate();
  expect(begun).toEqual(['first', 'second']);
});
