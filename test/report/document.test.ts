import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pdfmake from 'pdfmake';
import readExcelFile from 'read-excel-file/node';
import { expect, it } from 'vitest';
import { binsOf, boxOf } from '../../src/main/report/document/chart-data.ts';
import { chartSvg } from '../../src/main/report/document/pdf-charts.ts';
import { renderDocument } from '../../src/main/report/document/render.ts';
import { scratchFolder } from '../support/service.ts';

const axis = { label: 'Error', format: 'percent' };
const documentOf = (...blocks) => ({
  ...{ title: 'Study', subtitle: '', reference: '', labels: [], createdAt: '2026-01-01T00:00:00Z' },
  sections: [{ title: 'First', blocks }],
});
const chartsOf = (name, values) => [
  {
    kind: 'lines',
    title: name,
    x: 'date',
    y: axis,
    series: [{ name, points: values.map((y, at) => [`2026-01-0${at + 1}`, y]) }],
  },
  { kind: 'bars', title: name, value: axis, categories: values.map(() => name), series: [{ name, values }] },
  { kind: 'boxes', title: name, value: axis, names: [name], boxes: [boxOf(values)] },
  { kind: 'histogram', title: name, x: axis, names: [name], ...binsOf([{ values }]) },
];

it('draws boxes and bins as worked by hand', () => {
  expect(boxOf([5, 1, 100, 2, Number.NaN, 3])).toEqual({ levels: [1, 2, 3, 5, 5], outliers: [100] });
  expect(boxOf([5, 1, 100, 2, 3], true)).toEqual({ levels: [1, 2, 3, 5, 100], outliers: [] });
  expect(binsOf([{ values: [-3, 1, 1.5] }, { values: [15] }])).toEqual({
    edges: [-4, -2, 0, 2, 4, 6, 8, 10, 12, 14, 16],
    counts: [
      [1, 0, 2, 0, 0, 0, 0, 0, 0, 0],
      [0, 0, 0, 0, 0, 0, 0, 0, 0, 1],
    ],
  });
});

it.each([[[]], [[0.1]], [[0, 0, Number.NaN]]])('draws every chart of %j without a stray coordinate', async (values) => {
  const charts = chartsOf('Heston', values);
  for (const chart of charts) expect(chartSvg(chart, 300, 150)).not.toMatch(/NaN|Infinity/);
  const bytes = await renderDocument({ document: documentOf(...charts), format: 'pdf' });
  expect(Buffer.from(bytes).toString('latin1')).toMatch(/^%PDF-/);
});

it('keeps a name that looks like markup as text in a chart', () => {
  const [, bars] = chartsOf('</text><image href="a.png"/>', [1]);
  expect(chartSvg(bars, 500, 150)).toContain('&lt;/text&gt;&lt;image');
  expect(chartSvg(bars, 500, 150)).not.toContain('<image');
});

it('leaves pdfmake no file to read but its fonts', async () => {
  await renderDocument({ document: documentOf(), format: 'pdf' });
  const image = join(scratchFolder(), 'picture.png');
  writeFileSync(image, '');
  await expect(async () => pdfmake.createPdf({ content: [{ image }] }).getBuffer()).rejects.toThrow(/denied/i);
  expect(pdfmake.urlAccessPolicy('any address')).toBe(false);
});

it("gives each chart's figures a sheet with a name that Excel accepts", async () => {
  const document = documentOf(...chartsOf('Heston/Bates: error [ai] of every day*', [0.01, 0.03]));
  const sheets = await readExcelFile(Buffer.from(await renderDocument({ document, format: 'xlsx' })));
  const names = sheets.map(({ sheet }) => sheet);
  expect(new Set(names).size).toBe(5);
  expect(names.filter((name) => name.length > 31 || /[/:[\]*]/.test(name))).toEqual([]);
  expect(sheets[1].data.slice(1)).toEqual([
    [new Date('2026-01-01'), 0.01],
    [new Date('2026-01-02'), 0.03],
  ]);
});
