import { functionalName } from '../../../common/functional-names.ts';
import { variesWings } from '../../../engine/calibration/cell.ts';
import type { MarketAssessment } from '../../../engine/risk/assessment.ts';
import { cellLabel, modelLabel } from '../../../engine/risk/labels.ts';
import { isPassedOver, marketOf } from '../../../engine/risk/summary.ts';
import {
  BASIS_WORDS,
  modelStandings,
  PRICE_KINDS,
  PRICE_TITLES,
  type PriceKind,
} from '../../../presentation/basis-words.ts';
import { type CellHeading, cellHeadings, scenariosIn } from '../../../presentation/cell-words.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import {
  externalPriceColumns,
  gridCell,
  priceDecimals,
  TRADE,
  VERDICT_COLUMN,
} from '../../../presentation/tables/trades.ts';
import { type Block, type ReportSection, tableOf } from '../document/blocks.ts';
import type { ReportedTrade } from './reported-run.ts';
import {
  atMost,
  priceColumnsOf,
  type ReportedRun,
  standingsOf,
  tradesOf,
  widestFirst,
  withoutDetails,
} from './reported-run.ts';

const MOST_TRADES = 250;
/** What a landscape page holds at a readable size. */
const MOST_CELLS_ACROSS = 24;
const DIGITS = 4;

/** The prices that were judged on come first. Those as fitted are always there, as the picture of calibration risk. */
export function gridSections(run: ReportedRun): ReportSection[] {
  const judgedOn = BASIS_WORDS[run.inputs.policy.basis].prices;
  return [...new Set([judgedOn, 'fitted' as const])].flatMap((kind) => {
    const tables = [...run.assessment.markets, ...run.assessment.joints].flatMap((market) =>
      gridTables(run, market, kind),
    );
    const reading =
      kind === judgedOn ? legendOf(run) : 'The verdicts rest on the anchored prices, and so does the greying.';
    const blocks: Block[] = [
      { kind: 'paragraph', muted: true, text: `${PRICE_KINDS[kind].hint} ${reading}` },
      ...tables,
    ];
    return tables.length > 0
      ? [{ title: `Price grid: ${PRICE_KINDS[kind].label.toLowerCase()}`, landscape: true, blocks }]
      : [];
  });
}

function legendOf({ inputs: { policy } }: ReportedRun): string {
  const errors = policy.calibration.functionals.map((id) => `${id} for ${functionalName(id)}`).join(', ');
  return (
    'Of one unit. Blue is below the independent price and amber above, deepest from 10% away. Grey is left out for that ' +
    `trade${policy.basis === 'market' ? ', and underlined counts in part' : ''}: see the fit quality. ` +
    `A fitted model has a column for each error that it was fitted to minimise: ${errors}.`
  );
}

function gridTables(run: ReportedRun, market: MarketAssessment, kind: PriceKind): Block[] {
  const { underlying, admission } = market;
  const prices = priceColumnsOf(run, kind);
  const all = tradesOf(run).filter((trade) => trade.standing !== null && marketOf(run.assessment, trade) === market);
  if (all.length === 0) return [];
  const isLong = all.length > MOST_TRADES;
  const { shown, rest } = atMost(isLong ? widestFirst(run, all) : all, MOST_TRADES);
  const decimalsOf = (trade: ReportedTrade): number => Math.min(priceDecimals(trade, DIGITS), DIGITS);
  const columnOf = ({ at, cell, group, title }: CellHeading): Column<ReportedTrade> => ({
    group,
    title,
    format: 'number',
    cell: (trade) => ({
      ...gridCell(trade, cell, prices[at].values[trade.index], standingsOf(run, trade)[at]),
      decimals: decimalsOf(trade),
    }),
  });
  const leading = withoutDetails<ReportedTrade>([
    TRADE.id,
    VERDICT_COLUMN,
    { ...TRADE.mark, cell: (trade) => ({ value: trade.mark, decimals: decimalsOf(trade), bold: true }) },
    ...externalPriceColumns(shown),
  ]);
  const note = (jointReasons(run, market) + (isLong ? ` The widest ranges come first.${rest}` : '')).trim();
  const scenarios = scenariosIn(shown).filter((scenario) => kind === 'anchored' || !variesWings({ scenario }));
  const cells = run.results.cells.map((cell) => ({
    ...cell,
    modelLabel: modelLabel(cell.model),
    label: cellLabel(cell),
  }));
  const parts = pagesAcross(
    cellHeadings(cells, scenarios)
      .filter(({ at }) => !isPassedOver(admission.cells[at]))
      .map(columnOf),
  );
  const titleOf = (part: number): string =>
    `${underlying}: ${PRICE_TITLES[kind].toLowerCase()}${parts.length > 1 ? `, part ${part + 1} of ${parts.length}` : ''}`;
  return parts.map((part, at) => tableOf(titleOf(at), shown, [...leading, ...part], at === 0 ? note : undefined));
}

/** A basket or a quanto has no fit quality of its own to say why a model does not count. */
function jointReasons({ assessment, results }: ReportedRun, market: MarketAssessment): string {
  if (!assessment.joints.includes(market)) return '';
  return modelStandings(market, results.cells)
    .map(({ model, reason }) => (reason ? ` ${modelLabel(model)}: ${reason}` : ''))
    .join('');
}

/** Nearly even parts that keep the cells under one heading together where they fit. */
function pagesAcross(columns: Column<ReportedTrade>[]): Column<ReportedTrade>[][] {
  const even = columns.length / Math.ceil(columns.length / MOST_CELLS_ACROSS);
  const units = [...Map.groupBy(columns, ({ group }) => group).values()].flatMap((own) =>
    own.length <= MOST_CELLS_ACROSS ? [own] : own.map((column) => [column]),
  );
  const parts: Column<ReportedTrade>[][] = [[]];
  for (const unit of units) {
    const part = parts[parts.length - 1];
    if (part.length < even && part.length + unit.length <= MOST_CELLS_ACROSS) part.push(...unit);
    else parts.push(unit);
  }
  return parts;
}
