import { formatCount, formatFixed, formatNumber, formatVolPoints } from '../../../common/format.ts';
import type { Cell } from '../../../engine/calibration/cell.ts';
import { functionals } from '../../../engine/calibration/functionals/index.ts';
import { selectSample } from '../../../engine/calibration/sample.ts';
import { compareSmiles } from '../../../engine/calibration/smiles.ts';
import type { Outcome } from '../../../engine/errors.ts';
import { attempt } from '../../../engine/errors.ts';
import { fitLabel, modelLabel } from '../../../engine/risk/labels.ts';
import type { RunFit } from '../../../engine/risk/run.ts';
import { evenlySpaced } from '../../../presentation/charts/chart.ts';
import { type Column, grouped, proseColumn, textColumn } from '../../../presentation/tables/column.ts';
import { fitErrorColumn, flagsText } from '../../../presentation/tables/fits.ts';
import type { Chart } from '../document/blocks.ts';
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
}

export function fitRows({ results, assessment }: ReportedRun, marketAt: number): FitRow[] {
  const { underlying, fits } = results.markets[marketAt];
  return fits.map(({ outcome, ...cell }, at) => ({
    ...cell,
    ...assessment.markets[marketAt].admission.cells[at],
    underlying,
    outcome,
    fit: outcome.ok ? outcome.value : null,
  }));
}

export function fitSections(run: ReportedRun): ReportSection[] {
  return run.results.markets.map(({ underlying }, at) => {
    const rows = fitRows(run, at);
    return {
      title: `Fit quality: ${underlying}`,
      blocks: [
        { kind: 'paragraph', text: describeSample(run, at) },
        modelTable(run, at),
        ...smileCharts(run, at),
        cellTable(rows),
      ],
    };
  });
}

function describeSample({ results, assessment }: ReportedRun, at: number): string {
  const { sample } = results.markets[at];
  const { limit } = assessment.markets[at].admission;
  if (!sample || limit === null) return 'No model could be fitted to this underlying’s quotes.';
  return [
    `The fits read ${formatCount(sample.quotes, 'quote')} of ${formatCount(sample.expiries.length, 'expiry', 'expiries')}.`,
    `A model counts toward the ranges if its best fit misses the quoted vols by at most ${formatVolPoints(limit)}.`,
    ...sample.notices,
  ].join(' ');
}

function modelTable({ assessment }: ReportedRun, at: number): Block {
  return tableOf('Models', assessment.markets[at].admission.models, [
    textColumn('Model', ({ model }) => modelLabel(model)),
    { title: 'Best error in vol points', format: 'number', decimals: 2, cell: ({ error }) => error && 100 * error },
    {
      title: 'Standing',
      cell: ({ admitted, reason }) => (admitted ? 'Admitted' : { value: `Left out. ${reason}`, tone: 'warning' }),
    },
  ]);
}

function cellTable(rows: FitRow[]): Block {
  const outcomeOf = ({ fit, reason }: FitRow): string | null =>
    (fit &&
      Object.entries(fit.parameters)
        .map(([name, value]) => `${name}\u00a0${formatNumber(value, 3)}`)
        .join(', ')) ||
    `Failed: ${reason}`;
  const columns: Column<FitRow>[] = [
    textColumn('Model', ({ model, admitted }) => ({ value: modelLabel(model), tone: admitted ? 'neutral' : 'muted' })),
    textColumn('Minimised', fitLabel),
    ...grouped(
      'Error',
      SHOWN_ERRORS.map((id) => fitErrorColumn(functionals.get(id))),
    ),
    proseColumn('Parameters and flags', (row) => ({
      value: outcomeOf(row),
      tone: row.fit ? 'neutral' : 'bad',
      detail: row.fit && [flagsText(row.fit), row.reason].filter(Boolean).join(' · '),
    })),
  ];
  const note =
    'Root mean square errors: AP of prices, RP of prices relative to the quote, AI of vols, RI of vols relative to the quote.';
  return tableOf('Cells', rows, columns, note);
}

/** Each model's closest fit in vol against the quotes, at expiries from the shortest fitted to the longest. */
function smileCharts(run: ReportedRun, marketAt: number): Block[] {
  const request = run.inputs.markets[marketAt].calibration;
  const fitted = fitRows(run, marketAt).flatMap(({ model, fit }) => (fit ? { model, fit } : []));
  if (fitted.length === 0) return [];
  const { smiles } = selectSample(request.surface, request.settings);
  const slices = evenlySpaced(smiles, SMILES_SHOWN).map((quotes) => ({ ...quotes[0].slice, quotes }));
  const surface = { ...request.surface, slices };
  const settings = { ...request.settings, smooth: false, region: 'all', regionLimits: {} };
  const curves = [...Map.groupBy(fitted, ({ model }) => model)].flatMap(([model, own]) => {
    const { parameters } = own.toSorted((a, b) => a.fit.errors.ai - b.fit.errors.ai)[0].fit;
    const compared = attempt(() => compareSmiles({ surface, settings, model, parameters }));
    return compared.ok ? { name: modelLabel(model), smiles: compared.value } : [];
  });
  const charts = slices.map(
    ({ expiry, years, quotes }, at): Chart => ({
      kind: 'lines',
      title: `Expiry ${expiry}, ${formatFixed(years, 2)} years`,
      x: { label: 'Strike over spot', format: 'percent' },
      y: { label: 'Implied vol', format: 'percent' },
      height: 185,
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
  const rows = [charts.slice(0, 2), charts.slice(2)].filter((blocks) => blocks.length > 0);
  return [
    { kind: 'heading', text: 'Each model’s closest fit' },
    ...rows.map((blocks): Block => ({ kind: 'side-by-side', blocks })),
  ];
}
