// Whether the verdict agrees with the market, on real days.

import { formatFixed, formatPercent } from '../src/common/format.ts';
import { blackPrice } from '../src/engine/market/black.ts';
import { addDays, type IsoDate } from '../src/engine/market/dates.ts';
import type { ListedQuote, Slice, Surface } from '../src/engine/market/surface.ts';
import { models } from '../src/engine/models/index.ts';
import { priceRange } from '../src/engine/risk/measures/measures.ts';
import type { Overrides } from '../src/engine/risk/policy/changes.ts';
import { wholeReserve } from '../src/engine/risk/summary.ts';
import type { Service } from '../src/main/api/service.ts';
import type { RunStatement, TradeView } from '../src/presentation/run-views.ts';
import { hasSharedData } from '../test/support/shared-data.ts';
import { REAL_SETS, type RealSet, readRealSurfaces, realMarketInput } from './real-surfaces.ts';
import { withScratchService } from './scratch-service.ts';
import { type BenchSection, report } from './section.ts';

const COLUMNS =
  'trade_id,underlying,product,option_type,strike,maturity_date,quantity,mark,barrier,barrier_type,fixings,periods,local_floor,local_cap,global_floor';
const WIDTH_DAYS: RealSet[] = ['Cboe quote table 2022', 'Cboe DataShop', 'SPX bid and ask vols 2023'];
/** Each with the first of five days in a row. */
const QUIET_WEEKS: [RealSet, IsoDate][] = [
  ['DAX 2006 to 2011', '2007-03-12'],
  ['DAX 2006 to 2011', '2006-10-16'],
  ['DAX 2006 to 2011', '2010-10-11'],
  ['Nikkei 2026', '2026-04-20'],
  ['Nikkei 2026', '2026-05-25'],
];
const WEEK_PATHS = 40_000;

function exoticsOf(underlying: string, date: IsoDate): string[] {
  const maturity = addDays(date, 364);
  return [
    `100/120 up-and-out call,${underlying},barrier,call,100%,${maturity},-1000,,120%,up-and-out,,,,,`,
    `100/70 down-and-in put,${underlying},barrier,put,100%,${maturity},1000,,70%,down-and-in,,,,,`,
    `Asian call,${underlying},asian,call,100%,${maturity},-1000,,,,12,,,,`,
    `quarterly cliquet,${underlying},cliquet,,,${maturity},-5000000,,,,,4,-4%,4%,0%`,
  ];
}

async function validate(
  service: Service,
  rows: readonly string[],
  date: IsoDate,
  overrides: Overrides,
): Promise<RunStatement> {
  const file = { name: 'book.csv', bytes: Buffer.from([COLUMNS, ...rows].join('\n')) };
  const { id } = await service.call('runs.validate', { book: { file }, date, overrides });
  return service.call('runs.statement', { run: id });
}

function onRealSet(name: RealSet, work: (service: Service, underlying: string) => Promise<void>): Promise<void> {
  return withScratchService(async (service) => {
    const input = realMarketInput(name);
    await service.call('import.market', input);
    await work(service, input.options.underlying);
  });
}

/** Every option with a bid and an ask, in the money or out of it. */
function listedOptionsOf(slice: Slice): (ListedQuote & { expiry: IsoDate })[] {
  const fromVols = slice.quotes.flatMap(({ strike, bidVol, askVol }): ListedQuote[] => {
    if (bidVol === undefined || askVol === undefined) return [];
    const optionType = strike < slice.forward ? 'put' : 'call';
    const [bid, ask] = [bidVol, askVol].map((vol) => blackPrice({ ...slice, optionType, strike, vol }));
    return [{ strike, optionType, bid, ask }];
  });
  return [...fromVols, ...(slice.listed ?? []).filter(({ bid }) => bid > 0)].map((each) => ({
    ...each,
    expiry: slice.expiry,
  }));
}

async function judgeListedOptions(name: RealSet, surface: Surface): Promise<void> {
  const options = surface.slices.flatMap(listedOptionsOf);
  if (options.length === 0) return;
  await onRealSet(name, async (service, underlying) => {
    const marks = [
      ({ bid, ask }: ListedQuote) => (bid + ask) / 2,
      ({ bid, ask }: ListedQuote) => 1.04 * ask + (ask - bid),
    ];
    const rows = marks.flatMap((markOf, kind) =>
      options.map((option, at) => {
        const { optionType, strike, expiry } = option;
        return `${kind}-${at},${underlying},european,${optionType},${strike},${expiry},1,${markOf(option)},,,,,,,`;
      }),
    );
    const overrides = { calibration: { models: ['local-vol'] }, simulation: { paths: 2000 } };
    const { trades } = await validate(service, rows, surface.date, overrides);
    const [atMid, dear] = [trades.slice(0, options.length), trades.slice(options.length)];
    const share = (
      what: string,
      some: TradeView[],
      holds: (trade: TradeView, at: number) => boolean,
      least?: number,
    ): void => {
      const found = some.filter(holds).length / some.length;
      report(
        `  ${what}`,
        formatPercent(found, 1),
        least ? { text: formatPercent(least, 0), met: found >= least } : undefined,
      );
    };
    const isInside = (price: number | undefined, at: number): boolean =>
      price !== undefined && price >= options[at].bid - 1e-9 && price <= options[at].ask + 1e-9;
    report(`${name}: listed options`, formatFixed(options.length, 0));
    share('pass at mid', atMid, ({ verdict }) => verdict === 'pass', 1);
    share(
      'independent price inside the quote',
      atMid,
      ({ valuation }, at) => isInside(valuation?.independent.value, at),
      0.95,
    );
    share('the surface itself inside the quote', atMid, ({ valuation }, at) =>
      isInside(valuation?.vanilla?.surfacePrice, at),
    );
    share('do not pass at 4% and a spread above the ask', dear, ({ verdict }) => verdict !== 'pass', 1);
  });
}

async function compareWidths(name: RealSet, { date }: Surface): Promise<void> {
  await onRealSet(name, async (service, underlying) => {
    const longPut = `three-year down-and-in put,${underlying},barrier,put,100%,${addDays(date, 3 * 364)},1,,70%,down-and-in,,,,,`;
    const { trades } = await validate(service, [...exoticsOf(underlying, date), longPut], date, {});
    report(`${name}: the fitted models' width`, 'fitted, anchored');
    for (const { id, cells, valuation, product } of trades) {
      const counted = cells.filter(({ model, admitted }) => admitted && models.has(model));
      const anchoredIn = (some: typeof cells): number[] => some.map(({ anchored }) => anchored?.value ?? Number.NaN);
      const [fitted, anchored] = [
        priceRange(counted.map(({ value }) => value ?? Number.NaN)),
        priceRange(anchoredIn(counted)),
      ];
      const text = (width: number): string => formatPercent(width / (valuation?.independent.value ?? Number.NaN), 1);
      const target = product === 'cliquet' ? undefined : { text: '40% left', met: anchored <= 0.4 * fitted };
      report(`  ${id}`, `${text(fitted)}, ${text(anchored)}`, target);
      const [heston, leveraged] = anchoredIn(
        ['Heston ai', 'Heston LSV 100%'].flatMap((label) => cells.filter((cell) => cell.label === label)),
      );
      report('    anchored Heston against Heston with leverage', text(heston - leveraged));
    }
  });
}

async function followWeek(name: RealSet, days: readonly Surface[]): Promise<void> {
  await onRealSet(name, async (service, underlying) => {
    const rows = exoticsOf(underlying, days[0].date);
    const runs: RunStatement[] = [];
    for (const { date } of days) runs.push(await validate(service, rows, date, { simulation: { paths: WEEK_PATHS } }));
    const factorOf = (amounts: number[]): number => Math.max(...amounts) / Math.min(...amounts);
    const whole = factorOf(runs.map(({ headline }) => headline.reserve[0].amount));
    report(`${name}, week of ${days[0].date}: most over least reserve`, formatFixed(whole, 2), {
      text: '1.5',
      met: whole <= 1.5,
    });
    for (const [at, { id }] of runs[0].trades.entries()) {
      const reserves = runs.map(({ trades }) => trades[at].valuation?.reserve);
      report(
        `  ${id} alone`,
        formatFixed(factorOf(reserves.map((own) => (own ? wholeReserve(own, 'method1') : Number.NaN))), 2),
      );
    }
  });
}

function onRealData(name: string, title: string, run: () => Promise<void>): BenchSection {
  return { name, title, long: true, run: async () => (hasSharedData ? run() : report('skipped', 'no real data')) };
}

export const marketVerdictSections: BenchSection[] = [
  onRealData('listed-options', 'Listed options against their own quotes', async () => {
    for (const name of Object.keys(REAL_SETS) as RealSet[])
      await judgeListedOptions(name, (await readRealSurfaces(name))[0]);
  }),
  onRealData('anchoring', 'What anchoring leaves of the ranges, on the default grid', async () => {
    for (const name of WIDTH_DAYS) await compareWidths(name, (await readRealSurfaces(name))[0]);
  }),
  onRealData('steadiness', 'The reserve of four one-year trades through quiet weeks', async () => {
    for (const [name, first] of QUIET_WEEKS) {
      await followWeek(name, (await readRealSurfaces(name)).filter(({ date }) => date >= first).slice(0, 5));
    }
  }),
];
