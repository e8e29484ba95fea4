import { formatCount, formatFixed, formatNumber, formatVolPoints } from '../../../common/format.ts';
import { functionalName, spelledOut } from '../../../common/functional-names.ts';
import type { Cell } from '../../../engine/calibration/cell.ts';
import { functionals } from '../../../engine/calibration/functionals/index.ts';
import { selectSample } from '../../../engine/calibration/sample.ts';
import { compareSmiles } from '../../../engine/calibration/smiles.ts';
import type { Outcome } from '../../../engine/errors.ts';
import { attempt } from '../../../engine/errors.ts';
import { localVolModel } from '../../../engine/models/derived.ts';
import { fitLabel, modelLabel } from '../../../engine/risk/labels.ts';
import type { MarketResults, RunFit } from '../../../engine/risk/run.ts';
import { isDerived } from '../../../engine/risk/summary.ts';
import type { HorizonFit } from '../../../engine/simulation/request.ts';
import { MODEL_STANDINGS, modelStandings } from '../../../presentation/basis-words.ts';
import { evenlySpaced } from '../../../presentation/charts/chart.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import { type Column, grouped, percentColumn, proseColumn, textColumn } from '../../../presentation/tables/column.ts';
import { fitErrorColumn, flagsText } from '../../../presentation/tables/fits.ts';
import { surfaceHeadlines } from '../../../presentation/tables/surface.ts';
import type { Chart, KeyFigure } from '../document/blocks.ts';
import { type Block, type ReportSection, tableOf } from '../document/blocks.ts';
import type { ReportedRun } from './reported-run.ts';

const SHOWN_ERRORS = ['ap', 'rp', 'ai', 'ri'];
const SMILES_SHOWN = 4;

export interface FitRow extends Cell {
  underlying: string;
  outcome: Outcome<RunFit>;
  fit: RunFit | null;
  admitted: boolean;
  /** Why it is left out. */
  reason: string | null;
  /** Where anchoring left the fewest of its paths effective. Null where it weighted none. */
  weakest: HorizonFit | null;
}

export function fitRows({ results, assessment }: ReportedRun, marketAt: number): FitRow[] {
  const { underlying, fits, simulations } = results.markets[marketAt];
  return fits.map(({ outcome, ...cell }, at) => ({
    ...cell,
    ...assessment.markets[marketAt].admission.cells[at],
    underlying,
    outcome,
    fit: outcome.ok ? outcome.value : null,
    weakest: weakestHorizon(simulations[at]),
  }));
}

function weakestHorizon(simulation: MarketResults['simulations'][number]): HorizonFit | null {
  const horizons = (simulation.ok && simulation.value.horizons) || [];
  return horizons.toSorted((a, b) => a.effectiveSample - b.effectiveSample).at(0) ?? null;
}

export function fitSections(run: ReportedRun): ReportSection[] {
  return run.results.markets.map(({ underlying }, at) => {
    const rows = fitRows(run, at);
    return {
      title: `Fit quality: ${underlying}`,
      landscape: true,
      blocks: [
        ...surfaceBlocks(run, at),
        { kind: 'paragraph', text: describeSample(run, at) },
        modelTable(run, at),
        ...smileCharts(run, at),
        cellTable(underlying, rows),
      ],
    };
  });
}

function surfaceBlocks({ results }: ReportedRun, at: number): Block[] {
  const { marketSurface } = results.markets[at];
  if (!marketSurface) return [];
  if (!marketSurface.ok) {
    return [{ kind: 'notice', tone: 'bad', text: `No market surface could be fitted. ${marketSurface.reason}` }];
  }
  const figures = surfaceHeadlines(marketSurface.value.fit).map(
    ({ label, figure, detail, isDoubtful }): KeyFigure => ({
      label,
      text: figure,
      detail,
      tone: isDoubtful ? 'warning' : 'neutral',
    }),
  );
  return [
    { kind: 'heading', text: GLOSSARY.marketSurface.label },
    {
      kind: 'paragraph',
      muted: true,
      text: `${GLOSSARY.marketSurface.hint} It gives up a quote that contradicts its neighbours.`,
    },
    { kind: 'figures', figures },
  ];
}

function describeSample({ results, assessment }: ReportedRun, at: number): string {
  const { sample } = results.markets[at];
  const { limit } = assessment.markets[at].admission;
  if (!sample || limit === null) return 'No model could be fitted to this underlying’s quotes.';
  return [
    `The models’ fits read ${formatCount(sample.quotes, 'quote')} of ${formatCount(sample.expiries.length, 'expiry', 'expiries')}.`,
    `A model fits well enough to count in full if its best fit misses the quoted vols by at most ${formatVolPoints(limit)}.`,
    ...sample.notices,
  ].join(' ');
}

function modelTable({ results, assessment }: ReportedRun, at: number): Block {
  return tableOf('Models', modelStandings(assessment.markets[at], results.cells), [
    textColumn('Model', ({ model }) => modelLabel(model)),
    { title: 'Best error in vol points', format: 'number', decimals: 2, cell: ({ error }) => error && 100 * error },
    {
      title: 'Standing',
      cell: ({ standing, reason }) => ({
        value: MODEL_STANDINGS[standing],
        tone: reason ? 'warning' : 'neutral',
        detail: reason,
      }),
    },
  ]);
}

function cellTable(underlying: string, rows: FitRow[]): Block {
  const outcomeOf = ({ fit, reason }: FitRow): string => {
    if (!fit) return `Failed: ${reason}`;
    const parameters = Object.entries(fit.parameters).map(([name, value]) => `${name}\u00a0${formatNumber(value, 3)}`);
    return parameters.join(', ') || 'None: it is read off the market surface';
  };
  const sample = percentColumn<FitRow>(
    GLOSSARY.effectiveSample,
    ({ weakest }) => weakest && { value: weakest.effectiveSample, detail: `${formatFixed(weakest.years, 1)} years` },
    0,
  );
  const isAnchored = rows.some(({ weakest }) => weakest);
  const columns: Column<FitRow>[] = [
    textColumn('Model', ({ model }) => modelLabel(model)),
    textColumn('Fitted by', (row) => (isDerived(row) && !row.scenario ? 'surface' : spelledOut(fitLabel(row), row))),
    ...grouped(
      'Root mean square error',
      SHOWN_ERRORS.map((id) => ({ ...fitErrorColumn(functionals.get(id)), title: functionalName(id) })),
    ),
    ...(isAnchored ? [sample] : []),
    proseColumn('Parameters and flags', (row) => ({
      value: outcomeOf(row),
      tone: row.fit ? 'neutral' : 'bad',
      detail: row.fit && flagsText(row.fit),
    })),
  ];
  const note =
    'An absolute error is in price or in vol points, and a relative one in percent of the quote. The one that a cell minimised is in bold.' +
    (isAnchored
      ? ` Effective sample: ${GLOSSARY.effectiveSample.hint} It is the least over the trades’ horizons, with that horizon.`
      : '');
  return tableOf(`Cells of ${underlying}`, rows, columns, note);
}

/** Each model's closest fit in vol against the quotes, at expiries from the shortest fitted to the longest. */
function smileCharts(run: ReportedRun, marketAt: number): Block[] {
  const request = run.inputs.markets[marketAt].calibration;
  const fitted = fitRows(run, marketAt).flatMap(({ fit, ...cell }) =>
    fit && !isDerived(cell) ? { model: cell.model, fit } : [],
  );
  const { marketSurface } = run.results.markets[marketAt];
  if (!run.results.markets[marketAt].sample || (fitted.length === 0 && !marketSurface?.ok)) return [];
  const { smiles } = selectSample(request.surface, request.settings);
  const slices = evenlySpaced(smiles, SMILES_SHOWN).map((quotes) => ({ ...quotes[0].slice, quotes }));
  const surface = { ...request.surface, slices };
  const settings = { ...request.settings, smooth: false, region: 'all', regionLimits: {} };
  const closest = [...Map.groupBy(fitted, ({ model }) => model)].map(([model, own]) => {
    const { parameters } = own.toSorted((a, b) => a.fit.errors.ai - b.fit.errors.ai)[0].fit;
    return { name: modelLabel(model), model, parameters };
  });
  // The derived models all have the market surface's smiles.
  const onSurface = marketSurface?.ok
    ? [
        {
          name: GLOSSARY.marketSurface.label,
          model: localVolModel.id,
          parameters: {},
          localVol: marketSurface.value.localVol,
        },
      ]
    : [];
  const curves = [...closest, ...onSurface].flatMap(({ name, ...model }) => {
    const compared = attempt(() => compareSmiles({ surface, settings, ...model }));
    return compared.ok ? { name, smiles: compared.value } : [];
  });
  const charts = slices.map(
    ({ expiry, years, quotes }, at): Chart => ({
      kind: 'lines',
      title: `Expiry ${expiry}, ${formatFixed(years, 2)} years`,
      x: { label: 'Strike over spot', format: 'percent' },
      y: { label: 'Implied vol', format: 'percent' },
      height: 200,
      series: [
        ...curves.map(({ name, smiles: compared }) => ({
          name,
          points: compared[at].quotes.map(({ strike, modelVol }): [number, number | null] => [
            strike / surface.spot,
            modelVol,
          ]),
        })),
        {
          name: 'Quotes',
          style: 'dots',
          color: 'text',
          points: quotes.map(({ strike, impliedVol }) => [strike / surface.spot, impliedVol]),
        },
      ],
    }),
  );
  return [
    { kind: 'heading', text: 'Each model’s closest fit' },
    { kind: 'side-by-side', blocks: charts },
  ];
}
