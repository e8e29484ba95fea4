import { Group } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatCount, formatFixed, formatNumber, NO_FIGURE } from '../../../common/format.ts';
import type { CalibrationCatalogue, CalibrationView } from '../../../main/workflows/calibration/views.ts';
import { formatFitError } from '../../../presentation/tables/fits.ts';
import { derivedModelOf, fitHeading, labelOf } from '../../calibration/labels.ts';
import { Stat } from '../../components/layout/stat.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { ErrorTable, rowIdOf } from './error-table.tsx';
import { FitCharts } from './fit-charts.tsx';
import { ParameterPanel } from './parameter-panel.tsx';

interface ResultsProps {
  calibration: CalibrationView;
  catalogue: CalibrationCatalogue;
}

export function CalibrationResults({ calibration, catalogue }: ResultsProps): ReactElement {
  const { cells, sample } = calibration.result;
  const [chosenId, setChosenId] = useState<string>();
  const cell = cells.find((each) => rowIdOf(each) === chosenId) ?? cells.find(({ outcome }) => outcome.ok) ?? cells[0];
  const { outcome } = cell;
  return (
    <>
      {sample.notices.map((notice) => (
        <Notice key={notice} tone="warning">
          {notice}
        </Notice>
      ))}
      <Headlines calibration={calibration} catalogue={catalogue} />
      <ErrorTable
        cells={cells}
        catalogue={catalogue}
        chosenId={rowIdOf(cell)}
        onChoose={(row) => setChosenId(rowIdOf(row))}
      />
      {outcome.ok ? (
        <Group gap="xs" align="stretch" wrap="nowrap" flex="1 1 0" mih={340}>
          <ParameterPanel cell={cell} fit={outcome.value} catalogue={catalogue} />
          <FitCharts calibration={calibration} cell={cell} fit={outcome.value} catalogue={catalogue} />
        </Group>
      ) : (
        <Notice tone="warning" title={`${fitHeading(catalogue, cell)} was not fitted`}>
          {outcome.reason}
        </Notice>
      )}
    </>
  );
}

function Headlines({ calibration: { request, result }, catalogue }: ResultsProps): ReactElement {
  const { cells, sample } = result;
  const fitted = cells.flatMap(({ outcome, ...cell }) =>
    outcome.ok ? [{ ...cell, error: outcome.value.errors.ai }] : [],
  );
  const searched = fitted.filter(({ model }) => !derivedModelOf(catalogue, model));
  const best = searched.toSorted((a, b) => a.error - b.error).at(0);
  const quoteCount = request.surface.slices.reduce((count, { quotes }) => count + quotes.length, 0);
  const { region, smooth, feller, optimiser } = request.settings;
  const restated = request.cashDividends
    ? `, restated net of ${formatNumber(request.cashDividends, 4)} in cash dividends`
    : '';
  return (
    <Group grow align="stretch" gap="xs" flex="none">
      <Stat
        label="Quotes used"
        hint={catalogue.regions.find(({ id }) => id === region)?.description}
        detail={`of ${formatFixed(quoteCount, 0)}, on ${formatCount(sample.expiries.length, 'expiry', 'expiries')}${smooth ? ', smoothed' : ''}${restated}`}
      >
        {formatFixed(sample.quotes, 0)}
      </Stat>
      <Stat
        label="Weighted mean maturity"
        hint="Where the fit’s weight balances, each expiry counting the same. It should be near the maturities of the trades to be priced."
        detail={`${sample.expiries[0]} to ${sample.expiries.at(-1)}`}
      >
        {formatFixed(sample.meanMaturity, 2)} years
      </Stat>
      <Stat
        label="Best fit"
        hint="The smallest root mean square error in implied volatility (AI) of any fitted model. The derived ones follow the quotes by construction."
        detail={best && labelOf(catalogue.models, best.model)}
      >
        {best ? `${formatFitError(best.error, 'vol')} vol pts` : NO_FIGURE}
      </Stat>
      <Stat
        label="Cells fitted"
        hint="A cell is one model, fitted under one functional by one procedure, or derived from the market surface."
        tone={fitted.length < cells.length ? 'warning' : undefined}
        detail={`${labelOf(catalogue.optimisers, optimiser)}, Feller ${feller ? 'on' : 'off'}`}
      >
        {fitted.length} of {cells.length}
      </Stat>
    </Group>
  );
}
