import type { Cell } from '../../../engine/calibration/cell.ts';
import type { MarketAssessment } from '../../../engine/risk/assessment.ts';
import { fitLabel, modelLabel } from '../../../engine/risk/labels.ts';
import { sameName } from '../../../engine/risk/verdict/trade-facts.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { gridCell, priceDecimals, TRADE, VERDICT_COLUMN } from '../../../presentation/tables/trades.ts';
import { type Block, type ReportSection, tableOf } from '../document/blocks.ts';
import type { ReportedTrade } from './reported-run.ts';
import { atMost, type ReportedRun, tradesOf, widestFirst, withoutDetails } from './reported-run.ts';

const MOST_TRADES = 250;
/** What a landscape page holds at a readable size. */
const MOST_CELLS_ACROSS = 24;
const DIGITS = 4;

export function gridSections(run: ReportedRun): ReportSection[] {
  const blocks = run.assessment.markets.flatMap((market) => gridTables(run, market));
  return blocks.length > 0 ? [{ title: 'Price grid', landscape: true, blocks }] : [];
}

function gridTables(run: ReportedRun, { underlying, admission }: MarketAssessment): Block[] {
  const { cells, prices } = run.results;
  const all = tradesOf(run).filter((trade) => trade.independent !== null && sameName(trade.underlying, underlying));
  const isLong = all.length > MOST_TRADES;
  const { shown, rest } = atMost(isLong ? widestFirst(run, all) : all, MOST_TRADES);
  const decimalsOf = (trade: ReportedTrade): number => Math.min(priceDecimals(trade, DIGITS), DIGITS);
  const columnOf = (cell: Cell, at: number): Column<ReportedTrade> => ({
    group: modelLabel(cell.model),
    title: `${fitLabel(cell)}${admission.cells[at].admitted ? '' : '*'}`,
    format: 'number',
    cell: (trade) => ({
      ...gridCell(trade, prices[at].values[trade.index], admission.cells[at]),
      decimals: decimalsOf(trade),
    }),
  });
  const leading = withoutDetails<ReportedTrade>([
    TRADE.id,
    VERDICT_COLUMN,
    { ...TRADE.mark, cell: (trade) => ({ value: trade.mark, decimals: decimalsOf(trade), bold: true }) },
  ]);
  const note =
    'The price of one unit. Blue is below the independent price and amber above, deepest from 10% away.' +
    (admission.cells.every((cell) => cell.admitted) ? '' : ' * Left out of the range: see the fit quality.') +
    (isLong ? ` The widest ranges come first.${rest}` : '');
  const parts = pagesAcross(cells.map(columnOf));
  const titleOf = (part: number): string =>
    parts.length > 1 ? `${underlying}, part ${part + 1} of ${parts.length}` : underlying;
  return all.length === 0 ? [] : parts.map((part, at) => tableOf(titleOf(at), shown, [...leading, ...part], note));
}

/** Even parts that keep a model's cells together where they fit. */
function pagesAcross(columns: Column<ReportedTrade>[]): Column<ReportedTrade>[][] {
  const perModel = columns.filter((column) => column.group === columns[0].group).length;
  const unit = perModel <= MOST_CELLS_ACROSS ? perModel : 1;
  const count = Math.ceil(columns.length / unit / Math.floor(MOST_CELLS_ACROSS / unit));
  const size = unit * Math.ceil(columns.length / unit / count);
  return Array.from({ length: count }, (_, part) => columns.slice(part * size, (part + 1) * size));
}
