import type { OptionType } from '../../market/surface.ts';
import type { StudyProductInput } from '../../products/study-product.ts';

// Contracts that several papers share.

export function knockOut(
  direction: 'up' | 'down',
  optionType: OptionType,
  years: number,
  [strike, barrier]: [number, number],
): StudyProductInput {
  const barrierType = `${direction}-and-out`;
  const terms = { optionType, barrierType, strike, barrier };
  return { id: `${years}y ${barrierType} ${optionType}`, product: 'barrier', years, terms };
}

/** Detlefsen and Härdle (2006), "Calibration risk", section 4.3. */
export function threePeriodCliquet(years: number): StudyProductInput {
  const terms = { periods: 3, localFloor: -0.08, localCap: 0.08, globalFloor: 0 };
  return { id: `${years}y cliquet`, product: 'cliquet', years, terms };
}
