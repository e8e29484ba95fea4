import {
  formatCount,
  formatFixed,
  formatMoment,
  formatMoney,
  formatSome,
  formatVolPoints,
} from '../../../common/format.ts';
import { functionalTitle } from '../../../common/functional-names.ts';
import { functionals } from '../../../engine/calibration/functionals/index.ts';
import { regions } from '../../../engine/calibration/regions.ts';
import { derivedModels } from '../../../engine/models/derived.ts';
import { percentText } from '../../../engine/products/level.ts';
import type { Family } from '../../../engine/products/product.ts';
import { familyOf } from '../../../engine/products/trade.ts';
import { cellLabel, modelLabel, productLabel } from '../../../engine/risk/labels.ts';
import type { Policy, ThresholdRule } from '../../../engine/risk/policy/policy.ts';
import { SAMPLER_WORDS } from '../../../engine/simulation/settings.ts';
import { BASIS_WORDS } from '../../../presentation/basis-words.ts';
import { describeReuse } from '../../../presentation/risk-format.ts';
import { STANDING_LABELS, STEP_LABELS } from '../../../presentation/sign-off-words.ts';
import { textColumn } from '../../../presentation/tables/column.ts';
import { sourcesOf } from '../../signing/run-hashes.ts';
import { type Block, tableOf } from '../document/blocks.ts';
import type { ReportedRun } from './reported-run.ts';

type LabelledText = [label: string, text: string];

export function methodBlocks(run: ReportedRun): Block[] {
  const { policy, policyVersion, overrides } = run.inputs;
  const { pricesFrom } = run.header;
  const departures = overrides.map(({ path, from, to }) => `${path}: ${to} in place of ${from}`).join('; ');
  const facts: LabelledText[] = [
    ['Policy', `Version ${policyVersion}${departures && `, with these changes for this run. ${departures}`}.`],
    [BASIS_WORDS[policy.basis].label, basisText(policy)],
    ...calibrationFacts(policy),
    ...(pricesFrom ? [['Reuse', describeReuse(pricesFrom)] satisfies LabelledText] : []),
    ['Cells that count', countingText(run)],
    ...jointFacts(run),
    ...verdictFacts(policy),
    ['Limits', LIMITS],
  ];
  const sources = tableOf('Source files', sourcesOf(run.inputs), [
    textColumn('File', ({ name }) => name),
    { title: 'SHA-256', format: 'code', cell: ({ sha256 }) => sha256 },
  ]);
  return [
    { kind: 'facts', title: 'Method', facts },
    { kind: 'facts', title: 'Evidence', facts: evidenceFacts(run) },
    ...(sources.rows.length > 0 ? [sources] : []),
  ];
}

const MIDDLES = {
  market:
    'The mean of the middle half, by weight, of the anchored prices that count. For a European or a digital, its price on the market surface, kept within its own quote.',
  fitted: 'The median of the prices as fitted that count.',
};

const LIMITS =
  'The range spans these models and calibrations only: a mark that passes is one that they can justify, which is not ' +
  'proof that it could be traded. The reserve supports a prudent valuation and does not by itself make one compliant.';

function jointFacts({ inputs: { policy, markets }, assessment }: ReportedRun): LabelledText[] {
  const paying = markets.filter(({ calibration }) => calibration.cashDividends).map(({ underlying }) => underlying);
  const correlation =
    'A given correlation drives local volatility, and each other model is set so that its returns are as correlated. ' +
    'The range and the reserve of a basket or a quanto allow for the low and high correlations of the file, or else ' +
    `for ${formatFixed(policy.baskets.correlationShift, 2)} to either side. A basket is priced in the cells that its own grid shows.`;
  const dividends =
    `The spot of ${formatSome(paying)} drops by each cash dividend. Models drive the rest of it (Buehler 2010), and ` +
    'their fits and smiles are of the quotes restated on that part.';
  const facts: LabelledText[] = [];
  if (assessment.joints.length > 0) facts.push(['Correlation', correlation]);
  if (paying.length > 0) facts.push(['Dividends', dividends]);
  return facts;
}

function basisText({ basis, anchoring }: Policy): string {
  if (basis === 'fitted') return BASIS_WORDS.fitted.hint;
  return (
    'One arbitrage-free market surface is fitted through each underlying’s quotes. A cell’s price is anchored by ' +
    'weighting its paths so that they reprice that surface. A trade’s range spans the anchored prices that count, ' +
    `widened by the quotes’ bid and ask (${formatVolPoints(anchoring.halfSpread)} either way where they have none) ` +
    'and, for a trade beyond the quotes, by lower and higher wings. Europeans and digitals are judged against the ' +
    'surface, and a quoted European against its own bid and ask.'
  );
}

function countingText({ inputs, results }: ReportedRun): string {
  const { basis, admission, anchoring, exclusions } = inputs.policy;
  const byFit =
    'A model counts, with all its cells, if its smallest vol error is within the larger of ' +
    `${formatVolPoints(admission.error)} and ${admission.multipleOfBest} times the best fitted model’s.`;
  const onMarket =
    ` Past that limit it counts in part, and not at all once ${percentText(admission.fade)} past it. A cell also fades ` +
    `out as its effective sample falls from ${percentText(anchoring.fullSample)} to ${percentText(anchoring.leastSample)} ` +
    'of its paths, and so does a model from the market surface whose paths cannot reprice it. A price that counts in ' +
    'part is drawn toward the independent price. A model that has collapsed into a smaller one does not count twice.';
  const excluded = exclusions.flatMap(({ models, products, reason }) => {
    const priced = models.filter((model) => results.cells.some((cell) => cell.model === model)).map(modelLabel);
    const names = formatSome(products.map(productLabel), products.length);
    return priced.length > 0 ? `Left out for ${names}: ${formatSome(priced, priced.length)}. ${reason}` : [];
  });
  return [byFit + (basis === 'market' ? onMarket : ''), ...excluded].join('\n');
}

function calibrationFacts({ calibration, simulation }: Policy): LabelledText[] {
  const derived = calibration.models.filter(derivedModels.has).map(modelLabel);
  const oneCellEach = ` Read off the market surface, with no functional and one cell each: ${derived.join(', ')}.`;
  const { region, regionLimits, smooth, feller, procedures } = calibration;
  const limits = Object.entries(regionLimits).map(([name, value]) => `${name} ${value}`);
  const target =
    simulation.targetError === null ? '' : `, or fewer once the error is within ${percentText(simulation.targetError)}`;
  const onOrOff = (flag: boolean): string => (flag ? 'on' : 'off');
  return [
    [
      'Cells',
      `A cell is one model, fitted to the day’s options under one error functional by one procedure.${derived.length > 0 ? oneCellEach : ''}`,
    ],
    ['Models', calibration.models.map(modelLabel).join(', ')],
    ['Functionals', calibration.functionals.map(describeFunctional).join('\n')],
    [
      'Calibration',
      `Procedures: ${procedures.join(', ')}. Optimiser ${calibration.optimiser}, seed ${calibration.seed}. ` +
        `Feller’s condition ${onOrOff(feller)}. Arbitrage-free smoothing ${onOrOff(smooth)}.`,
    ],
    ['Quotes fitted', [regions.has(region) ? regions.get(region).description : region, ...limits].join('; ')],
    [
      'Monte Carlo',
      `${formatFixed(simulation.paths, 0)} paths${target} on ${SAMPLER_WORDS[simulation.sampler]}, shared by all cells and trades. Seed ${simulation.seed}, ` +
        `scheme ${simulation.scheme}. Antithetic paths ${onOrOff(simulation.antithetic)}, control variates ` +
        `${onOrOff(simulation.controlVariates)}.`,
    ],
  ];
}

function describeFunctional(id: string): string {
  return functionals.has(id) ? `${functionalTitle(id)}: ${functionals.get(id).description}` : id;
}

function verdictFacts(policy: Policy): LabelledText[] {
  const { basis, referenceCell, standardErrors, thresholds, rules, currencies } = policy;
  const rates = Object.entries(currencies.rates).map(([name, rate]) => `1 ${name} = ${rate} ${currencies.reporting}`);
  return [
    [
      'Independent price',
      referenceCell
        ? `The cell ${cellLabel(referenceCell)}, where it counts in full. Otherwise: ${MIDDLES[basis]}`
        : MIDDLES[basis],
    ],
    [
      'Verdicts',
      `Pass: within the range widened by ${standardErrors} standard errors. Review: outside by at most the ` +
        'tolerance. Breach: beyond it. A range wider than the range limit can raise an alert, but changes no verdict.',
    ],
    [
      'Outside prices',
      `One that is at most ${formatCount(policy.alerts.externalAge, 'trading day')} old gives the verdict where we have no price. ` +
        'Pass: within the sources’ low and high, or within half the tolerance of a bare price. Breach: beyond the tolerance.',
    ],
    [
      'Decisions',
      policy.signOff.uncheckedAmount === null
        ? 'Every breach needs one.'
        : `Every breach needs one, and so does an unchecked trade that is marked at more than ${formatMoney(policy.signOff.uncheckedAmount, currencies.reporting)} or at an unknown value.`,
    ],
    ['Thresholds', `${thresholdText(thresholds, null)}.`],
    ['For notes', `${thresholdText(policy.noteThresholds, 'note')}.`],
    ['For swaps', `${thresholdText(policy.swapThresholds, 'swap')}.`],
    ...rules.map(
      (rule): LabelledText => [
        [rule.desk, rule.product].filter(Boolean).join(', '),
        `${thresholdText(rule, familyOf({ product: rule.product ?? '' }))}.`,
      ],
    ),
    [
      'Currencies',
      rates.length > 0 ? `${rates.join('; ')}. Others are not converted.` : 'Totals stay within each currency.',
    ],
  ];
}

function thresholdText(rule: Partial<ThresholdRule>, family: Family | null): string {
  const { tolerance = null, toleranceFloor = null, toleranceAmount = null, margin = null, marginAmount = null } = rule;
  const size = (share: number): string =>
    family === 'swap'
      ? formatVolPoints(share)
      : `${percentText(share)} of the ${family ? 'notional' : 'independent price'}`;
  return [
    tolerance !== null && `Tolerance ${size(tolerance)}`,
    toleranceFloor !== null && `Least tolerance ${percentText(toleranceFloor)} of spot, notional or payout`,
    toleranceAmount !== null && `Largest tolerance ${formatMoney(toleranceAmount)} in money`,
    margin !== null && `Range limit ${size(margin)}`,
    marginAmount !== null && `Largest range limit ${formatMoney(marginAmount)} in money`,
  ]
    .filter(Boolean)
    .join('. ');
}

function evidenceFacts({ header, inputs, signOff }: ReportedRun): LabelledText[] {
  const { hashes, register, logAnchor, signatures, problems } = signOff;
  const registerText =
    register && `${register.fingerprint}${register.isOwn ? '' : ', the register of another workspace'}`;
  const optional = (label: string, text: string | null): LabelledText[] => (text ? [[label, text]] : []);
  return [
    ['Run', `${header.id}, made ${formatMoment(header.createdAt)} by Plumbline ${inputs.productVersion}`],
    ['Book', `${inputs.book.name}, version ${inputs.book.version}`],
    ...Object.entries(hashes ?? {}).map(([part, hash]): LabelledText => [`SHA-256 of ${part}`, hash]),
    ...signatures.map(
      ({ step, name, at, fingerprint, standing, registeredBy, comment }): LabelledText => [
        `${STEP_LABELS[step]} by`,
        `${name}, ${formatMoment(at)}. Key ${fingerprint}. ${STANDING_LABELS[standing]}` +
          `${registeredBy ? `, entered by ${registeredBy}` : ''}.${comment && `\nComment: ${comment}`}`,
      ],
    ),
    ...problems.map((problem): LabelledText => ['Altered', problem]),
    ...optional('Register', registerText),
    ...optional('Log anchor', logAnchor),
    [
      'To check',
      'This document is not itself signed. On Plumbline’s Log screen, enter the log anchor and choose “Verify the ' +
        'workspace”, or verify the run’s evidence file there. On the command line, run “plumbline verify” with --anchor.',
    ],
  ];
}
