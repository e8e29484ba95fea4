import {
  describeKept,
  OFFER_SUMMARY,
  OFFERED_COLUMNS,
  type PolicyOffer,
  type PolicyTrial,
  TRIAL_FIGURE_COLUMNS,
  TRIAL_TRADE_COLUMNS,
  trialFigures,
  trialHeading,
} from '../../../../presentation/policy-offer.ts';
import { SETTING_MEANINGS } from '../../../../presentation/policy-words.ts';
import { cellText } from '../../../../presentation/tables/column.ts';
import { renderTable, wrapped } from '../output/terminal.ts';

export const OFFER_NOTE = `note: ${OFFER_SUMMARY} "plumbline policy upgrade" shows what would change.`;

export function offerText({ version, isPending, changes, kept }: PolicyOffer, trial: string | null): string {
  const ownChoices = kept.map((change) => wrapped(describeKept(change)));
  if (changes.length === 0) {
    return [`The new defaults would change nothing in policy version ${version}.`, ...ownChoices].join('\n\n');
  }
  const settings = changes.map((change) => {
    const [path, from, to, meaning] = OFFERED_COLUMNS.map((column) => cellText(column.cell(change), column));
    const details = [meaning, `Now:      ${from}`, `Would be: ${to}`].filter(Boolean);
    return [`  ${path}`, ...details.map((line) => wrapped(line, '    '))].join('\n');
  });
  const steps = [
    'Nothing has changed yet.',
    ...(trial ? [] : ['--compare shows the effect on the latest run’s verdicts and reserve.']),
    `--accept saves these settings as version ${version + 1}.`,
    ...(isPending ? ['--keep declines them.'] : []),
  ];
  return [
    ...(isPending ? [wrapped(OFFER_SUMMARY)] : []),
    [`The new defaults would change policy version ${version}:`, ...settings].join('\n'),
    ...ownChoices,
    ...(trial ? [trial] : []),
    wrapped(steps.join(' ')),
  ].join('\n\n');
}

export function trialText(trial: PolicyTrial): string {
  return [
    wrapped(trialHeading(trial)),
    renderTable(TRIAL_FIGURE_COLUMNS, trialFigures(trial)),
    trial.trades.length > 0 ? renderTable(TRIAL_TRADE_COLUMNS, trial.trades) : 'No verdict would change.',
  ].join('\n\n');
}

const EXAMPLES = [
  'basis=fitted anchoring.halfSpread=0.005',
  'referenceCell.model=local-vol',
  `'exclusions=[{"models":["merton"],"products":["barrier"],"reason":"It has no skew dynamics."}]'`,
  `'prudence.bookedReserves=[{"amount":250000,"currency":"EUR"}]'`,
];

export function settingsHelp(): string {
  return [
    '\nSome settings (shares and vols are decimals, and "none" empties a list or an optional setting):',
    ...Object.entries(SETTING_MEANINGS).map(([path, meaning]) => `  ${path}\n${wrapped(meaning, '      ')}`),
    '\nExamples:',
    ...EXAMPLES.map((example) => `  plumbline policy set ${example}`),
  ].join('\n');
}
