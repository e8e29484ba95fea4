import { formatCount } from '../../common/format.ts';
import type { CellChoice } from '../calibration/cell.ts';
import { regions } from '../calibration/regions.ts';
import { SAMPLER_WORDS } from '../simulation/settings.ts';
import { choiceLabel, choicesOf } from './labels.ts';
import { presets } from './presets/index.ts';
import { samplingText } from './schedule.ts';
import type { StudyData } from './study-data.ts';

/** What was run, for the head of a report. */
export function describeStudy({ definition, dates, pricedDates }: StudyData): [label: string, text: string][] {
  const { underlying, calibration, simulation, products, hedging } = definition;
  const listed = (dimension: CellChoice): string =>
    choicesOf(calibration, dimension)
      .map((id) => choiceLabel(dimension, id))
      .join('; ');
  const span = dates.length > 0 ? `, ${dates[0]} to ${dates.at(-1)}` : '';
  const limits = Object.entries(calibration.regionLimits).map(
    ([name, limit]) => `${name.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`)} ${Number(limit.toFixed(3))}`,
  );
  const quotes = [
    regions.get(calibration.region).description,
    ...(limits.length > 0 ? [`limited to ${limits.join(', ')}`] : []),
    ...(calibration.smooth ? ['smoothed'] : []),
    `Feller’s condition ${calibration.feller ? 'on' : 'off'}`,
  ];
  const paths = `${formatCount(simulation.paths, 'path')} on ${SAMPLER_WORDS[simulation.sampler]}, scheme ${simulation.scheme}, seed ${simulation.seed}`;
  const facts: [string, string | null][] = [
    ['After', presets.get(definition.preset).paper],
    ['Days', `${underlying}: ${formatCount(dates.length, 'day')} (${samplingText(definition.days)})${span}`],
    ['Models', listed('model')],
    ['Functionals', listed('functional')],
    ['Procedures', listed('procedure')],
    ['Calibration', quotes.join('; ')],
    [
      'Pricing',
      products.length > 0
        ? `${formatCount(products.length, 'product')} on ${formatCount(pricedDates.length, 'day')}; ${paths}`
        : null,
    ],
    [
      'Hedging',
      hedging &&
        `Sold ${samplingText(hedging.starts)}, rebalanced ${samplingText(definition.days)}; ` +
          `delta alone in the last ${formatCount(hedging.deltaOnlyMonths, 'month')}`,
    ],
  ];
  return facts.filter((fact): fact is [string, string] => fact[1] !== null);
}
