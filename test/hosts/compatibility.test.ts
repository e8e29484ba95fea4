// The fixture was written from a build of release 0.1.0, and never changes. Additions are free.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectFolder } from '../support/built.ts';
import { commandsOf, operationsOf, outputsOf } from '../support/public-surface.ts';

const released = JSON.parse(readFileSync(join(projectFolder, 'test/fixtures/public-surface-0.1.0.json'), 'utf8'));
const isDemand = (name) => name.endsWith('(required)');

/** What was offered and is gone, and what was not demanded and now is. */
function breaksBetween(before, now) {
  return Object.entries(before).flatMap(([owner, names]) => {
    if (!now[owner]) return [`${owner} is gone`];
    return [
      ...names
        .filter((name) => !isDemand(name) && !now[owner].includes(name))
        .map((name) => `${owner}: ${name} is gone`),
      ...now[owner].filter((name) => isDemand(name) && !names.includes(name)).map((name) => `${owner}: ${name} is new`),
    ];
  });
}

test('a loss or a new demand is a break, and an addition is none', () => {
  const before = { a: ['x', 'y', 'y (required)'], b: [] };
  expect(breaksBetween(before, { a: ['x', 'y', 'z'], b: ['x'], c: ['x (required)'] })).toEqual([]);
  expect(breaksBetween(before, { a: ['y', 'z (required)'] })).toEqual([
    'a: x is gone',
    'a: z (required) is new',
    'b is gone',
  ]);
});

test.each([
  ['commands', commandsOf],
  ['operations', operationsOf],
  ['outputs', outputsOf],
])('the %s of 0.1.0 are all still there', { timeout: 300_000 }, async (kind, describe) => {
  expect(breaksBetween(released[kind], await describe(projectFolder))).toEqual([]);
});
