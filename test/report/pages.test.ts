import fc from 'fast-check';
import { expect, it } from 'vitest';
import { withNotesOnce } from '../../src/main/report/document/notes-once.ts';
import { fillOf, paginate, paginateFully } from '../../src/main/report/document/pdf-pages.ts';
import { wrapped } from '../../src/main/report/document/pdf-text.ts';

const PAGE = 500;
const strip = (height, more = {}) => ({ height, draw: () => {}, ...more });

it('places every strip once, in order and on the paper, and leaves no page but the last half empty', () => {
  const row = fc.record({ height: fc.integer({ min: 5, max: 70 }), keepsWithNext: fc.boolean() });
  const chart = fc.record({ height: fc.integer({ min: 150, max: 420 }), leastHeight: fc.constant(135) });
  const blocks = fc.array(fc.oneof(fc.array(row), fc.tuple(fc.constant({ height: 30, keepsWithNext: true }), chart)));
  fc.assert(
    fc.property(blocks, (made) => {
      const strips = made.flatMap((block) => [...block, { height: 5 }]).map((each) => strip(each.height, each));
      const pages = paginate(strips, PAGE);
      expect(pages.flat().map((placed) => placed.strip)).toEqual(strips);
      for (const page of pages) expect(fillOf(page, PAGE)).toBeLessThanOrEqual(1);
      for (const page of pages.slice(0, -1)) expect(fillOf(page, PAGE)).toBeGreaterThan(0.5);
    }),
  );
});

it('moves a heading to the page of its first row, and repeats a running head', () => {
  const head = strip(20);
  const rows = Array.from({ length: 60 }, () => strip(10, { runningHead: [head] }));
  const heading = strip(20, { keepsWithNext: true });
  const pages = paginate([strip(475), heading, ...rows], PAGE);
  expect(pages.map((page) => page.length)).toEqual([1, 49, 13]);
  expect(pages[1][0].strip).toBe(heading);
  expect(pages[2][0].strip).toBe(head);
});

it('reduces the type to save a last page of a few lines, and no other', () => {
  const linesOf = (count) => paginateFully(() => Array.from({ length: count }, () => strip(10)), PAGE);
  expect(linesOf(53)).toMatchObject({ scale: 0.94, pages: { length: 1 } });
  expect(linesOf(80)).toMatchObject({ scale: 1, pages: { length: 2 } });
  expect(linesOf(5)).toMatchObject({ scale: 1, pages: { length: 1 } });
});

it('wraps at spaces, keeps a date and a negative figure whole, and breaks only a word that cannot fit', () => {
  const lines = (text, width) => wrapped(text, width, ({ length }) => length);
  expect(lines('due 2026-06-30 at -1,200\nlong-dated', 10)).toEqual(['due', '2026-06-30', 'at -1,200', 'long-dated']);
  expect(lines('a 0123456789abc', 6)).toEqual(['a 0123', '456789', 'abc']);
});

it('gives a note once, but owns up to every table that is cut short', () => {
  const cut = 'These are the first 20 of 1,200; the workbook has them all.';
  const table = { kind: 'table', title: 'Prices', note: `Of one unit. ${cut}`, columns: [], rows: [] };
  const blocks = [{ kind: 'paragraph', muted: true, text: 'Small print.' }, table];
  const [first, second] = withNotesOnce([{ blocks }, { blocks }]);
  expect(first.blocks).toEqual(blocks);
  expect(second.blocks).toEqual([{ ...table, note: cut }]);
});
