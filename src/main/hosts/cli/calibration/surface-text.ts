import type { MapAxes, VolMap } from '../../../../engine/calibration/maps/vol-map.ts';
import type { Outcome } from '../../../../engine/errors.ts';
import type { SurfaceFit } from '../../../../engine/local-vol/fit-report.ts';
import { modelLabel } from '../../../../engine/risk/labels.ts';
import { EXPIRY_FIT_COLUMNS, mapColumns, surfaceHeadlines } from '../../../../presentation/tables/surface.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { renderTable } from '../output/terminal.ts';

export function describeSurfaceFit(fit: SurfaceFit): string {
  const lines = surfaceHeadlines(fit).map(({ label, figure, detail }) => `  ${label}: ${figure} (${detail})`);
  return ['Market surface', ...lines].join('\n');
}

export function describeLocalVol(surface: OperationOutput<'calibration.surface'>): string[] {
  return [
    renderTable(EXPIRY_FIT_COLUMNS, surface.fit.expiries),
    ...surface.localVol.map(({ wings, outcome }) =>
      describeMap(`Local vol, ${wings} wings`, surface, outcome, 'percent'),
    ),
  ];
}

export function describeLeverage(axes: MapAxes, leverage: OperationOutput<'calibration.leverage'>): string[] {
  return leverage.map(({ model, outcome }) => describeMap(`Leverage of ${modelLabel(model)}`, axes, outcome, 'number'));
}

function describeMap(title: string, axes: MapAxes, outcome: Outcome<VolMap>, format: 'percent' | 'number'): string {
  if (!outcome.ok) return `${title}\nNot fitted. ${outcome.reason}`;
  return `${title}, by strike over forward\n${renderTable(mapColumns(axes, outcome.value, format), axes.periods)}`;
}
