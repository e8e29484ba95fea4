import { formatCount, formatFixed, formatNumber } from '../../../../common/format.ts';
import { type Cell, cellKey, FULL_PROCEDURE } from '../../../../engine/calibration/cell.ts';
import type { CellFit } from '../../../../engine/calibration/fit.ts';
import { functionals } from '../../../../engine/calibration/functionals/index.ts';
import { derivedModels } from '../../../../engine/models/derived.ts';
import { models } from '../../../../engine/models/index.ts';
import { fitLabel } from '../../../../engine/risk/labels.ts';
import { formatParameter } from '../../../../presentation/calibration-format.ts';
import { type Column, numberColumn, percentColumn, textColumn } from '../../../../presentation/tables/column.ts';
import { FLAGS_COLUMN, fitErrorColumn } from '../../../../presentation/tables/fits.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { renderTable } from '../output/terminal.ts';

export interface Stability extends Cell {
  fits: OperationOutput<'calibration.stability'>;
}

type Fitted = Pick<CellFit, 'outcome'>;

/** Beside those that were minimised. The JSON has every measure. */
const USUAL_MEASURES = ['ap', 'rp', 'ai', 'ri'];

export function describeCalibration(receipt: OperationOutput<'calibration.run'>): string {
  const { underlying, date, synthetic, settings, sample, cells, cashDividends } = receipt;
  const restated = cashDividends
    ? `. The quotes are restated net of ${formatNumber(cashDividends, 4)} in cash dividends`
    : '';
  const heading =
    `${underlying}${synthetic ? ' (synthetic)' : ''} on ${date}: ${formatCount(sample.quotes, 'quote')} on ` +
    `${formatCount(sample.expiries.length, 'expiry', 'expiries')} in the region "${settings.region}", ` +
    `mean maturity ${formatFixed(sample.meanMaturity, 2)} years${restated}`;
  const ways = [textColumn<CellFit>('Minimised', (row) => (row.scenario ? fitLabel(row) : row.functional))];
  if (cells.some(({ procedure }) => procedure !== FULL_PROCEDURE))
    ways.push(textColumn('Procedure', (row) => row.procedure));
  const measures = [...new Set([...USUAL_MEASURES, ...settings.functionals])].map((id) =>
    fitErrorColumn(functionals.get(id)),
  );
  const errors = renderTable<CellFit>([textColumn('Model', (row) => row.model), ...ways, ...measures], cells);
  const parameters = settings.models.flatMap((model) => {
    const rows = cells.filter((cell) => cell.model === model);
    if (derivedModels.has(model)) return describeBorrowed(model, rows);
    const columns = [...ways, ...parameterColumns(model), ...negativeVolColumns(rows), FLAGS_COLUMN];
    return `${models.get(model).label}\n${renderTable<CellFit>(columns, rows)}`;
  });
  return [heading, errors, ...parameters].join('\n\n');
}

function describeBorrowed(model: string, rows: CellFit[]): string[] {
  const { label, borrows } = derivedModels.get(model);
  if (!borrows) return [];
  const table = renderTable<CellFit>([...parameterColumns(borrows.model), FLAGS_COLUMN], rows);
  return [`${label}: the parameters of ${borrows.model} under ${borrows.functional}, before mixing\n${table}`];
}

export function describeStability({ fits, ...cell }: Stability): string {
  const shift = numberColumn<Stability['fits'][number]>('vol pts', (row) => `+${formatFixed(100 * row.shift, 0)}`);
  const columns = [shift, ...parameterColumns(cell.model), fitErrorColumn(functionals.get(cell.functional))];
  return `Stability of ${cellKey(cell)}\n${renderTable(columns, fits)}`;
}

function parameterColumns(model: string): Column<Fitted>[] {
  const { parameters } = models.get(model);
  return parameters.map(({ name }) =>
    numberColumn(name, ({ outcome }) => formatParameter(outcome.ok ? outcome.value.parameters[name] : null)),
  );
}

function negativeVolColumns(rows: CellFit[]): Column<Fitted>[] {
  const probabilityOf = ({ outcome }: Fitted): number | null =>
    outcome.ok ? outcome.value.negativeVolProbability : null;
  return rows.some((row) => probabilityOf(row) !== null) ? [percentColumn('P(vol < 0)', probabilityOf, 1)] : [];
}
