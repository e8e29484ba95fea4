import { SegmentedControl } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import type { CalibrationView } from '../../../main/workflows/calibration/views.ts';
import { derivedModelOf } from '../../calibration/labels.ts';
import { Smiles } from '../../calibration/smiles.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { DensityChart } from './density-chart.tsx';
import type { FitProps } from './parameter-panel.tsx';
import { QuoteTable } from './quote-table.tsx';
import { ResidualMap } from './residual-map.tsx';
import { StabilityTest } from './stability-test.tsx';

const VIEWS = {
  Smiles: 'The market’s implied volatilities beside the model’s.',
  Residuals: 'Model less market implied volatility, in vol points, over the quotes in the region.',
  Density: 'The risk-neutral probability density of the spot at expiry that the fit implies.',
  Quotes: 'Which quotes the fit used, and why the others were left out.',
  Stability: 'Detlefsen’s test: raise every implied volatility by 1 to 5 points, fit again, and see what moves.',
};

type FitTab = keyof typeof VIEWS;

export function FitCharts({
  calibration,
  cell,
  fit,
  catalogue,
}: FitProps & { calibration: CalibrationView }): ReactElement {
  const [asked, setView] = useState<FitTab>('Smiles');
  const views = Object.keys(VIEWS).filter((each) => each !== 'Stability' || !derivedModelOf(catalogue, cell.model));
  const view = views.includes(asked) ? asked : 'Smiles';
  const { surface, settings } = calibration.request;
  const fitted = useMemo(
    () => ({ surface, settings, model: cell.model, parameters: fit.parameters, localVol: fit.surface?.localVol }),
    [surface, settings, cell.model, fit],
  );
  const chooser = (
    <SegmentedControl
      size="xs"
      aria-label="View"
      data={views}
      value={view}
      onChange={(next) => setView(next as FitTab)}
    />
  );
  return (
    <Panel title={view} hint={VIEWS[view]} actions={chooser} flex={1} miw={0} flush={view === 'Quotes'}>
      {view === 'Smiles' && <Smiles key={calibration.id} fitted={fitted} />}
      {view === 'Residuals' && <ResidualMap fitted={fitted} />}
      {view === 'Density' && <DensityChart fitted={fitted} expiries={calibration.result.sample.expiries} />}
      {view === 'Quotes' && <QuoteTable fitted={fitted} droppedAtImport={calibration.droppedAtImport} />}
      {view === 'Stability' && (
        <StabilityTest
          key={[calibration.id, cell.model, cell.functional, cell.procedure].join()}
          id={calibration.id}
          cell={cell}
          catalogue={catalogue}
        />
      )}
    </Panel>
  );
}
