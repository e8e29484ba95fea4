import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import readExcelFile from 'read-excel-file/node';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { APPROVER, copyOf, PREPARER, registerBoth, sign, tamper } from '../sign-off/support.ts';
import { runCli, scratchFolder, startService } from '../support/service.ts';
import { awkwardRun, LONG_DESK, NAMES } from './awkward-run.ts';

vi.mock('../../src/main/signing/passphrase.ts', () => import('../sign-off/quick-passphrases.ts'));

const hasPdfToText = spawnSync('pdftotext', ['-v']).error === undefined;
const EXTRA_TRADES = 620;
const service = startService({ threads: 1 });
const render = async (format, from = service) => (await from.call('reports.render', { format })).bytes;
const squeezed = (text) => text.replace(/\s+/g, '');

async function pdfPages(from = service) {
  const { stdout } = spawnSync('pdftotext', ['-raw', '-', '-'], { input: await render('pdf', from), encoding: 'utf8' });
  return stdout.split('\f').slice(0, -1).map(squeezed);
}

let run;
let statement;
beforeAll(async () => {
  run = await awkwardRun(service, { extraTrades: EXTRA_TRADES });
  statement = JSON.parse(strFromU8(await render('json')));
});

it('gives JSON whose trades, prices and totals are those of the run', async () => {
  const grid = await service.call('runs.grid', { run });
  expect(statement).toMatchObject({ runId: run, draft: true, synthetic: true, headline: grid.header.headline });
  expect(statement.trades.slice(0, NAMES.length).map(({ id }) => id)).toEqual(NAMES);
  expect(statement.trades.map(({ prices }) => prices)).toEqual(grid.prices);
  expect(statement.trades.map(({ anchoredPrices }) => anchoredPrices)).toEqual(grid.anchored);
  expect(statement.markets[0].fits.filter(({ outcome }) => !outcome.ok).length).toBeGreaterThan(0);
});

it('gives a workbook with real numbers and dates, every trade, and no formula', async () => {
  const bytes = await render('xlsx');
  const sheets = Object.fromEntries((await readExcelFile(Buffer.from(bytes))).map(({ sheet, data }) => [sheet, data]));
  const [titles, ...rows] = sheets.Trades;
  const first = Object.fromEntries(titles.map((title, at) => [title, rows[0][at]]));
  const [{ valuation, check, prices, anchoredPrices }] = statement.trades;
  expect(rows.map(([id]) => id)).toEqual(statement.trades.map(({ id }) => id));
  expect(first).toMatchObject({ Trade: '=1+1', Quantity: -1000, 'Maturity date': new Date('2027-06-18') });
  expect(first).toMatchObject({ Independent: valuation.independent.value, Difference: check.money });
  expect(sheets.Prices[1]).toEqual(['=1+1', ...prices]);
  expect(sheets['Anchored prices'][1]).toEqual(['=1+1', ...anchoredPrices]);
  expect(sheets.Summary.flat()).toContain('Draft, Synthetic data');
  const unpriced = statement.trades.filter(({ verdict }) => verdict === 'unpriced').map(({ id }) => id);
  expect(unpriced.length).toBeGreaterThan(0);
  expect(sheets.Exceptions.map(([id]) => id)).toEqual(expect.arrayContaining(unpriced));
  const figuresOf = (name) => sheets.Summary.filter(([label, value]) => label === name && typeof value === 'number');
  const reserves = statement.headline.reserve;
  expect(figuresOf('Reserve')).toEqual(reserves.map(({ amount }) => ['Reserve', Math.round(amount)]));
  expect(figuresOf('Unpriced')).toEqual([['Unpriced', unpriced.length]]);
  const tradesXml = strFromU8(unzipSync(bytes)[`xl/worksheets/sheet${Object.keys(sheets).indexOf('Trades') + 1}.xml`]);
  const lastHeading = tradesXml.match(/r="([A-Z]+)1"(?!.*r="[A-Z]+1")/)[1];
  expect(tradesXml).toContain(`<autoFilter ref="A1:${lastHeading}${rows.length + 1}"/>`);
  expect(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml'])).toMatch(/fitToPage="1".*<row r="\d+" ht="[3-9]\d"/);
  const parts = Object.values(unzipSync(bytes)).map((part) => strFromU8(part));
  expect(parts.filter((xml) => /<f[ >]|<hyperlink/.test(xml))).toEqual([]);
});

it('gives CSV with every digit, in which no text can start a formula', async () => {
  const rows = parse(Buffer.from(await render('csv')), { bom: true, columns: true });
  expect(rows.slice(0, NAMES.length).map(({ Trade }) => Trade)).toEqual(
    NAMES.map((name) => name.replace(/^[=@]/, "'$&")),
  );
  expect(rows[1]).toMatchObject({ Desk: LONG_DESK, Quantity: '-1000', Status: 'Draft', Synthetic: 'yes', Run: run });
  expect(Number(rows[1].Independent)).toBe(statement.trades[1].valuation.independent.value);
  expect(rows[1]['Judged on']).toBe('Market basis');
  expect(Number(rows[1]['Black-Scholes ap'])).toBe(statement.trades[1].prices[0]);
  expect(Number(rows[1]['Black-Scholes ap anchored'])).toBe(statement.trades[1].anchoredPrices[0]);
});

describe.skipIf(!hasPdfToText)('the PDF (needs pdftotext)', () => {
  it('has a first page that stands alone, every trade as typed, and its labels on every page', async () => {
    const pages = await pdfPages();
    const reserves = statement.headline.reserve.filter(({ amount }) => amount > 0);
    expect(reserves.length).toBeGreaterThan(0);
    expect(pages[0]).toMatch(/EUR\d.*CHF\d.*USD10–––––––/);
    const front = [
      'Книга <i>été</i>',
      `${statement.tradeCount} trades`,
      'judged on the market basis',
      '2% of the independent price',
      'Prepared by Not signed',
      'Approved by Not signed',
    ];
    for (const text of [...front, ...reserves.map(({ amount }) => Math.round(amount).toLocaleString('en-US'))]) {
      expect(pages[0]).toContain(squeezed(text));
    }
    expect(pages[1]).toContain('Exceptionsanddecisions');
    expect(pages.filter((page) => !page.includes('DRAFT·SYNTHETICDATA'))).toEqual([]);
    const whole = pages.join('');
    const names = statement.trades.map(({ id }) => squeezed(id.replace('日経', '[U+65E5][U+7D4C]')));
    expect(names.filter((name) => !whole.includes(name))).toEqual([]);
    for (const text of [
      'Failed:',
      'Price grid: anchored',
      'Price grid: as fitted',
      'Median miss',
      'middle half',
      'Fit quality: ΔΕΙΚΤΗΣ',
      statement.signOff.hashes.results,
    ]) {
      expect(whole).toContain(squeezed(text));
    }
  });

  it('is a draft until a second person approves, and says so loudly once the run is altered', async () => {
    const signed = startService({ threads: 1 });
    const id = await awkwardRun(signed, { models: ['black-scholes'] });
    const comment = `${'Ждём котировку брокера.\n'.repeat(80)}The last line`;
    await registerBoth(signed);
    await signed.call('signOff.decide', { trades: 'open-breaches', decision: 'escalate', comment });
    await sign(signed, id, 'prepare', PREPARER);
    expect(strFromU8(await render('csv', signed))).toContain(',Draft,');
    await sign(signed, id, 'approve', APPROVER);
    const pages = await pdfPages(signed);
    const { signatures } = JSON.parse(strFromU8(await render('json', signed))).signOff;
    expect(signatures).toHaveLength(2);
    for (const { name, fingerprint } of signatures)
      expect(pages[0]).toMatch(RegExp(`${squeezed(name)}.*${squeezed(fingerprint)}`));
    expect(pages.join('')).not.toMatch(/draft/i);
    expect(pages.join('').match(/Thelastline/g)).toHaveLength(NAMES.length);

    const altered = copyOf(signed);
    tamper(altered, `UPDATE run_documents SET body = replace(body, '"breach"', '"pass"') WHERE name = 'assessment'`);
    const [front] = await pdfPages(altered);
    expect(front).toContain('Donotrelyonthisreport');
    expect(front).not.toContain('ApproverB');
  });
});

describe('the command line', () => {
  const report = (...args) => runCli(['report', ...args, '--workspace', service.workspaceFile, '--json']);

  it('takes the format from the extension or the flag, and logs the hash of what it wrote', async () => {
    const [named, flagged] = ['run.CSV', 'run.txt'].map((name) => join(scratchFolder(), name));
    const { json } = report(run.slice(-6), '--out', named);
    const sha256 = createHash('sha256').update(readFileSync(named)).digest('hex');
    expect(json).toEqual({ file: named, format: 'csv', runId: run, status: 'draft', sha256 });
    expect(JSON.stringify(await service.call('log.read', { last: 1 }))).toContain(sha256);
    expect(report('--out', flagged).status).toBe(2);
    expect(existsSync(flagged)).toBe(false);
    report('--out', flagged, '--format', 'json');
    expect(JSON.parse(readFileSync(flagged, 'utf8')).runId).toBe(run);
  });
});
