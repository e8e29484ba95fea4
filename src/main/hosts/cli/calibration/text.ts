import { formatCount, formatFixed, formatPercent, NO_FIGURE } from '../../../../common/format.ts';
import { type Cell, cellKey, FULL_PROCEDURE } from '../../../../engine/calibration/cell.ts';
import type { CellFit, Fit } from '../../../../engine/calibration/fit.ts';
import { functionals } from '../../../../engine/calibration/functionals/index.ts';
import { models } from '../../../../engine/models/index.ts';
import {
  ERROR_UNITS,
  FLAG_LABELS,
  formatFitError,
  formatParameter,
} from '../../../../presentation/calibration-format.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { type Column, renderTable } from '../output/terminal.ts';

export interface Stability extends Cell {
  fits: OperationOutput<'calibration.stability'>;
}

type Fitted = Pick<CellFit, 'outcome'>;

/** Beside those that were minimised. The JSON has every measure. */
const USUAL_MEASURES = ['ap', 'rp', 'ai', 'ri'];

export function describeCalibration(receipt: OperationOutput<'calibration.run'>): string {
  const { underlying, date, synthetic, settings, sample, cells } = receipt;
  const heading =
    `${underlying}${synthetic ? ' (synthetic)' : ''} on ${date}: ${formatCount(sample.quotes, 'quote')} on ` +
    `${formatCount(sample.expiries.length, 'expiry', 'expiries')} in the region "${settings.region}", ` +
    `mean maturity ${formatFixed(sample.meanMaturity, 2)} years`;
  const ways: Column<CellFit>[] = [{ title: 'functional', cell: (row) => row.functional }];
  if (cells.some(({ procedure }) => procedure !== FULL_PROCEDURE))
    ways.push({ title: 'procedure', cell: (row) => row.procedure });
  const measures = [...new Set([...USUAL_MEASURES, ...settings.functionals])].map(errorColumn);
  const errors = renderTable([{ title: 'model', cell: (row: CellFit) => row.model }, ...ways, ...measures], cells);
  const parameters = settings.models.map((model) => {
    const rows = cells.filter((cell) => cell.model === model);
    return `${models.get(model).label}\n${renderTable([...ways, ...parameterColumns(model), ...remarkColumns(rows)], rows)}`;
  });
  return [heading, errors, ...parameters].join('\n\n');
}

export function describeStability({ fits, ...cell }: Stability): string {
  const shift: Column<Stability['fits'][number]> = {
    title: 'vol pts',
    cell: (row) => `+${formatFixed(100 * row.shift, 0)}`,
    align: 'right',
  };
  const table = renderTable([shift, ...parameterColumns(cell.model), errorColumn(cell.functional)], fits);
  return `Stability of ${cellKey(cell)}\n${table}`;
}

function figureColumn(title: string, figure: (fit: Fit) => string): Column<Fitted> {
  return { title, cell: ({ outcome }) => (outcome.ok ? figure(outcome.value) : NO_FIGURE), align: 'right' };
}

function errorColumn(functional: string): Column<Fitted> {
  const { unit } = functionals.get(functional);
  return figureColumn(`${functional} (${ERROR_UNITS[unit]})`, ({ errors }) => formatFitError(errors[functional], unit));
}

function parameterColumns(model: string): Column<Fitted>[] {
  return models
    .get(model)
    .parameters.map(({ name }) => figureColumn(name, (fit) => formatParameter(fit.parameters[name])));
}

function remarkColumns(rows: CellFit[]): Column<Fitted>[] {
  const flags: Column<Fitted> = {
    title: 'flags',
    cell: ({ outcome }) => (outcome.ok ? flagsOf(outcome.value) : 'Not fitted'),
  };
  const canTurnNegative = rows.some(({ outcome }) => outcome.ok && outcome.value.negativeVolProbability !== null);
  const probability = figureColumn('P(vol < 0)', (fit) => formatPercent(fit.negativeVolProbability, 1));
  return canTurnNegative ? [probability, flags] : [flags];
}

function flagsOf({ flags, fixed }: Fit): string {
  const labels = [...Map.groupBy(flags, ({ kind }) => kind)].map(([kind, alike]) => {
    const names = kind === 'feller-violated' ? [] : alike.flatMap(({ parameters }) => parameters);
    return names.length > 0 ? `${FLAG_LABELS[kind]}: ${names.join(', ')}` : FLAG_LABELS[kind];
  });
  return (fixed.length > 0 ? [`Fixed: ${fixed.join(', ')}`, ...labels] : labels).join('; ');
}
