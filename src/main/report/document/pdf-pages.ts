// Where the pages break. Every block of a report is cut into strips, and a page is filled with as many as it holds.
import { sum } from '../../../engine/math/statistics.ts';

/** What no page break may cut: a line of text, a row of a table, a chart. Heights are in points. */
export interface Strip {
  height: number;
  /** A chart may shrink to this, rather than leave a gap at the foot of a page. */
  leastHeight?: number;
  /** Dropped at the foot of a page. */
  spaceAfter?: number;
  keepsWithNext?: boolean;
  /** Goes before it when it opens a page, as a table's headings do. */
  runningHead?: readonly Strip[];
  draw(x: number, y: number, height: number): void;
}

export interface PlacedStrip {
  strip: Strip;
  y: number;
  height: number;
}

export type Page = PlacedStrip[];

/** Of a page's height. Strips that ask to stay together but need more are parted, since they would leave such a gap. */
const MOST_KEPT_TOGETHER = 0.4;
/** A last page that is emptier than this is worth smaller type. */
const LEAST_FILL = 0.5;
const SCALES = [0.99, 0.98, 0.97, 0.96, 0.94, 0.92, 0.9, 0.87, 0.84, 0.8];

export function heightOf(strips: readonly Strip[]): number {
  return sum(strips.map(({ height, spaceAfter = 0 }) => height + spaceAfter)) - (strips.at(-1)?.spaceAfter ?? 0);
}

function slackOf({ height, leastHeight = height }: Strip): number {
  return height - leastHeight;
}

/** The runs of strips that go on one page. */
function* runsOf(strips: readonly Strip[], pageHeight: number): Generator<Strip[]> {
  let run: Strip[] = [];
  for (const strip of strips) {
    // A chart is tall, but its headings are of no use without it.
    const most = strip.leastHeight === undefined ? MOST_KEPT_TOGETHER * pageHeight : pageHeight;
    if (run.length > 0 && heightOf([...run, strip]) - slackOf(strip) > most) {
      yield run;
      run = [];
    }
    run.push(strip);
    if (strip.keepsWithNext && strip.leastHeight === undefined) continue;
    yield run;
    run = [];
  }
  if (run.length > 0) yield run;
}

export function paginate(strips: readonly Strip[], pageHeight: number): Page[] {
  const pages: Page[] = [[]];
  let y = 0;
  const place = (strip: Strip): void => {
    const height = Math.max(strip.height - slackOf(strip), Math.min(strip.height, pageHeight - y));
    pages[pages.length - 1].push({ strip, y, height });
    y += height + (strip.spaceAfter ?? 0);
  };
  for (const run of runsOf(strips, pageHeight)) {
    if (y > 0 && y + heightOf(run) - slackOf(run[run.length - 1]) > pageHeight) {
      pages.push([]);
      y = 0;
      run[0].runningHead?.forEach(place);
    }
    run.forEach(place);
  }
  return pages;
}

/** The share of its height that a page uses. */
export function fillOf(page: Page, pageHeight: number): number {
  const last = page.at(-1);
  return last ? (last.y + last.height) / pageHeight : 0;
}

/**
 * Paginates at the largest scale that leaves no mostly blank last page. `stripsAt` lays the same content out for pages
 * that will be drawn at that scale, and so are wider in its points.
 */
export function paginateFully(
  stripsAt: (scale: number) => Strip[],
  pageHeight: number,
): { pages: Page[]; scale: number } {
  const endsWell = (pages: Page[], scale: number): boolean =>
    pages.length === 1 || fillOf(pages[pages.length - 1], pageHeight / scale) >= LEAST_FILL;
  for (const scale of [1, ...SCALES]) {
    const pages = paginate(stripsAt(scale), pageHeight / scale);
    if (endsWell(pages, scale)) return { pages, scale };
  }
  return { pages: paginate(stripsAt(1), pageHeight), scale: 1 };
}
