import { createRegistry } from '../registry.ts';
import { asian } from './catalogue/asian.ts';
import { barrier } from './catalogue/barrier.ts';
import { cliquet } from './catalogue/cliquet.ts';
import { digital } from './catalogue/digital.ts';
import { european } from './catalogue/european.ts';
import { forwardStart } from './catalogue/forward-start.ts';
import { lookback } from './catalogue/lookback.ts';

export const products = createRegistry('product', [european, digital, barrier, asian, lookback, forwardStart, cliquet]);
