import { daysBetween } from '../../../../engine/market/dates.ts';
import type { LevelHistory } from '../../../../engine/market/surface.ts';
import { isWellKnownIndex, usualVolatilityIndices } from '../../../../engine/market/volatility-indices.ts';
import { median } from '../../../../engine/math/statistics.ts';
import { headerKey, headerWords } from '../../table/header.ts';
import { placeOf, textOf } from '../../table/sheet.ts';
import { namesCloses, otherContentInTitle } from '../layouts/other-series.ts';
import { askWhich } from '../questions.ts';
import { columnFor, headerOf, nameOf, type TableReading, titleWords } from '../table.ts';
import { isSameTicker, tickerKey } from '../underlyings/tickers.ts';
import { describeGap, levelGap } from './level-gaps.ts';

/** What is known of the underlying's level, from the workspace and from the quotes of the same import. */
export interface KnownSpots {
  spots: LevelHistory;
  /** Of days with no spot: the middle of their strikes. */
  rough: LevelHistory;
}

const ROUGH_SLACK = Math.log(2);
/** In logs, over a week. Returns and volumes move by more, and even a volatility index by far less. */
const LARGEST_USUAL_STEP = 0.25;
/** In percent. */
const LARGEST_RETURN = 20;

/** Closes decide barriers and fixings, so something must say that these are closes, and no known spot deny it. */
export function checkAreCloses(reading: TableReading, levels: LevelHistory, { spots, rough }: KnownSpots): void {
  const { table, options, note } = reading;
  const place = placeOf(table.sheet);
  const gap = levelGap(levels, spots) ?? levelGap(levels, rough, ROUGH_SLACK);
  const ask = (doubt: string): Error =>
    askWhich('kind', `${place}: ${doubt}. Leave the file out unless they are closes. What are they?`, [
      'spots',
      'volatility-index',
    ]);
  const isVouchedFor = options.kind === 'spots';
  if (gap?.verdict === 'far' && !isVouchedFor) {
    throw ask(
      `the levels are far from the known spots of ${options.underlying ?? 'the underlying'} (${describeGap(gap)})`,
    );
  }
  if (gap?.verdict === 'far' || gap?.verdict === 'differs') {
    note('closes-against-spots', 'warning', `${place}: the closes differ from the known spots: ${describeGap(gap)}.`);
  }
  if (isVouchedFor || options.columns || options.indexOf) return;
  if (jumpAbout(levels)) throw ask('the figures jump from one date to the next as no price does');
  const column = nameOf(table, columnFor(table, 'spot') ?? { index: 0 });
  const kindred = kindredLevels(reading);
  if (kindred) throw ask(`${column} seems to hold ${kindred}`);
  const other = otherContentInTitle(table);
  if (!other && areCalledCloses(reading, levels)) return;
  if (gap?.verdict !== 'same') {
    throw ask(
      other
        ? `its title or name speaks of ${other}, so ${column} may not hold closes`
        : `nothing says that ${column} holds closes, and no known spot confirms it`,
    );
  }
  note('closes-by-spots', 'info', `${place}: ${column} is read as closes, since it agrees with the known spots.`);
}

/** Futures, forwards and other indices may lie close to the spot, so agreeing with it shows nothing. */
function kindredLevels({ table, options }: TableReading): string | undefined {
  const header = headerOf(table, columnFor(table, 'spot') ?? { index: 0 });
  const words = `${headerWords(header)} ${titleWords(table, true)}`;
  if (/\b(?:futures?|forwards?|fwds?)\b/.test(words) && !/\b(?:spots?|cash|index|underlying)\b/.test(words))
    return 'futures or forwards';
  // An index has many names, which all share its volatility index.
  const [headed, wanted] = [header, options.symbol ?? options.underlying ?? null].map(
    (name) => usualVolatilityIndices(tickerKey(name))[0],
  );
  return headed && wanted && headed !== wanted ? `another index than ${options.underlying}` : undefined;
}

function jumpAbout(levels: LevelHistory): boolean {
  const steps = levels.slice(1).map(({ date, level }, at) => {
    const weeks = Math.max(daysBetween(levels[at].date, date) / 7, 1);
    return Math.abs(Math.log(level / levels[at].level)) / Math.sqrt(weeks);
  });
  return steps.length >= 2 && median(steps) > LARGEST_USUAL_STEP;
}

/** By their heading; or, where that says nothing at all, by the title or a name. */
function areCalledCloses({ table, options }: TableReading, levels: LevelHistory): boolean {
  const header = headerOf(table, columnFor(table, 'spot') ?? { index: 0 });
  // A "price return" is an index, or the percentage by which one moved.
  if (/\breturn\b/.test(headerWords(header)) && levels.some(({ level }) => level < LARGEST_RETURN)) return false;
  const isUnderlying = [options.symbol, options.underlying].some((name) => isSameTicker(header, name ?? null));
  if (namesCloses(header) || isUnderlying || isWellKnownIndex(textOf(header).replace(/ index$|CLS$/i, ''))) return true;
  const isMute =
    /^(?:\d*|value|obsvalue|quote|mid|mark)$/.test(headerKey(header)) && !headerWords(header).includes('%');
  if (!isMute) return false;
  if (/\b(?:clos(?:es?|ing)|prices?|spots?|levels?|fixings?|(?:schluss)?kurse?|cours)\b/.test(titleWords(table, true)))
    return true;
  return isDaily(levels) && isHistoryOf(table.sheet.file, options.symbol ?? options.underlying);
}

/** Dividends and earnings come a few times a year. */
function isDaily(levels: LevelHistory): boolean {
  return levels.length > 2 && median(levels.slice(1).map(({ date }, at) => daysBetween(levels[at].date, date))) <= 3;
}

/** "DAX.csv" or "dax_history_2024.csv": the underlying's name, and no word that says it is anything else. */
function isHistoryOf(file: string, underlying?: string): boolean {
  const name = file.replace(/^.*[\\/]|\.\w+$/g, '');
  const bare = name.replace(/(?:[ _-](?:hist\p{L}*|daily|eod|data|d|\d+))+$/iu, '');
  return [name, bare].some((each) => isSameTicker(each, underlying ?? null));
}
