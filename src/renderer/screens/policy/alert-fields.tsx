import type { ReactElement } from 'react';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import { SETTING_MEANINGS } from '../../../presentation/policy-words.ts';
import { type SectionProps, type Setting, Settings } from './section.tsx';

const GROUPS: Record<string, Setting<keyof Policy['alerts']>[]> = {
  'Marks and trades': [
    { name: 'markAge', label: 'Oldest mark', unit: 'count', description: 'In trading days. An older mark is stale.' },
    {
      name: 'externalAge',
      label: 'Oldest outside price',
      unit: 'count',
      description: SETTING_MEANINGS['alerts.externalAge'],
    },
    {
      name: 'leanSignificance',
      label: 'Leaning marks',
      unit: 'percent',
      description: 'Alert when the chance that a desk’s or trader’s marks lean so by luck is below this.',
    },
    {
      name: 'leanShare',
      label: 'Least lean',
      unit: 'percent',
      description: 'Of the marks that differ from the independent price, at least this share must lean one way.',
    },
    {
      name: 'immaterial',
      label: 'Immaterial model risk',
      unit: 'percent',
      description: 'Of the book’s gross value. On the market basis, risks that come to less together raise no alert.',
    },
    {
      name: 'barrierDistance',
      label: 'Barrier near spot',
      unit: 'percent',
      description: 'Alert when a live barrier is within this of the spot.',
    },
  ],
  'Market and fit': [
    {
      name: 'surfaceAge',
      label: 'Oldest surface',
      unit: 'count',
      description: 'In trading days. An earlier day’s surface raises an alert; one older than this is not used.',
    },
    {
      name: 'poorFit',
      label: 'Poor fit',
      unit: 'vol-points',
      description: 'On the fitted basis, alert when even the best model misses the quotes by more vol points.',
    },
    {
      name: 'surfaceMiss',
      label: 'Poor surface',
      unit: 'vol-points',
      description: 'On the market basis, alert when the market surface misses half the quotes by more vol points.',
    },
    { name: 'fewestModels', label: 'Fewest models', unit: 'count', description: 'Alert when fewer count for a trade.' },
  ],
  'Since the last run': [
    {
      name: 'priceJump',
      label: 'Price jump',
      unit: 'percent',
      description: 'Alert when an independent price moves by more, beyond what the spot, the vols and time explain.',
    },
    {
      name: 'parameterJump',
      label: 'Parameter jump',
      unit: 'percent',
      description:
        'Alert when a parameter moves by more than this share of its typical span, and that shows in a price.',
    },
  ],
};

export function AlertFields({ policy, change }: SectionProps): ReactElement {
  return (
    <>
      {Object.entries(GROUPS).map(([legend, settings]) => (
        <Settings
          key={legend}
          legend={legend}
          settings={settings}
          values={policy.alerts}
          onChange={(alerts) => change({ alerts })}
        />
      ))}
    </>
  );
}
