import { daysBetween } from '../../../engine/market/dates.ts';
import { HISTORY_RULE } from '../../../engine/market/historical-correlation.ts';
import type { RunInputs } from '../../../engine/risk/run.ts';
import { describeHistoryRule } from '../../../presentation/record-words.ts';
import { type Column, textColumn } from '../../../presentation/tables/column.ts';
import {
  CORRELATION_COLUMNS,
  CURVE_COLUMNS,
  curveRows,
  dividendColumns,
  FX_VOL_COLUMNS,
  fxVolRows,
} from '../../../presentation/tables/records.ts';
import { type Block, sheetOf, type Table, tableOf } from '../document/blocks.ts';

const OLDEST_USUAL_DAYS = 7;

function jointTables({ jointMarket }: RunInputs, draw: typeof tableOf): Table[] {
  const { correlations, curves, fxVols } = jointMarket;
  const isEstimated = correlations.some(({ origin }) => origin === 'history');
  return [
    draw(
      'Correlations',
      correlations,
      CORRELATION_COLUMNS,
      isEstimated ? describeHistoryRule(HISTORY_RULE) : undefined,
    ),
    draw('Currency curves', curves.flatMap(curveRows), CURVE_COLUMNS, 'Continuous, Actual/365.'),
    draw('FX vols', fxVols.flatMap(fxVolRows), FX_VOL_COLUMNS, 'At the money.'),
  ].filter(({ rows }) => rows.length > 0);
}

/** What the run's baskets and quantos used. */
export function jointDataBlocks(inputs: RunInputs): Block[] {
  const [tables, { correlations, curves, fxVols }] = [jointTables(inputs, tableOf), inputs.jointMarket];
  if (tables.length === 0) return [];
  const [oldest] = [...correlations, ...curves, ...fxVols].flatMap(({ date }) => date ?? []).sort();
  const age = oldest ? daysBetween(oldest, inputs.date) : 0;
  const text = `Some of these figures are ${age} days older than the valuation date: they are of ${oldest}.`;
  const notices: Block[] = age > OLDEST_USUAL_DAYS ? [{ kind: 'notice', tone: 'warning', text }] : [];
  return [{ kind: 'heading', text: 'Baskets and quantos' }, ...notices, ...tables];
}

/** The same for a workbook, and every underlying's dividends. */
export function jointDataSheets(inputs: RunInputs): Table[] {
  const dividends = inputs.markets.flatMap(({ underlying, surface, dividends: own }) =>
    own.map((dividend) => ({ ...dividend, underlying, spot: surface.spot })),
  );
  type Row = (typeof dividends)[number];
  const columns: Column<Row>[] = [
    textColumn('Underlying', ({ underlying }) => underlying),
    ...dividendColumns<Row>(({ spot }) => spot),
  ];
  return [...(dividends.length > 0 ? [sheetOf('Dividends', dividends, columns)] : []), ...jointTables(inputs, sheetOf)];
}
