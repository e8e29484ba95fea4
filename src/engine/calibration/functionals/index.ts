import { createRegistry } from '../../registry.ts';
import { absolutePrice, absoluteVol, relativePrice, relativeVol } from './by-expiry.ts';
import type { Functional } from './functional.ts';
import {
  averageAbsolute,
  averagePercentage,
  averageRelative,
  rootMeanSquare,
  volRootMeanSquare,
} from './unweighted.ts';
import { vegaWeighted } from './vega.ts';
import { volumeOfPrices, volumeOfVols } from './volume.ts';

export const functionals = createRegistry<Functional>('functional', [
  absolutePrice,
  relativePrice,
  absoluteVol,
  relativeVol,
  rootMeanSquare,
  volRootMeanSquare,
  averageAbsolute,
  averagePercentage,
  averageRelative,
  vegaWeighted,
  volumeOfVols,
  volumeOfPrices,
]);
