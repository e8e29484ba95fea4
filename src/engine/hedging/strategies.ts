import { createRegistry, type Registered } from '../registry.ts';
import type { PositionGreeks } from './records.ts';

/** What the seller of one option holds against it. */
export interface Holdings {
  shares: number;
  europeans: number;
}

export interface Strategy extends Registered {
  holdings(greeks: PositionGreeks): Holdings;
}

/** Detlefsen (2005), chapter 6. */
export const strategies = createRegistry<Strategy>('hedge', [
  { id: 'delta', label: 'Delta', holdings: ({ delta }) => ({ shares: delta, europeans: 0 }) },
  {
    id: 'delta-vega',
    label: 'Delta-vega',
    holdings({ delta, vega, europeanDelta, europeanVega }): Holdings {
      if (europeanDelta === null || !europeanVega) return { shares: delta, europeans: 0 };
      const europeans = vega / europeanVega;
      return { shares: delta - europeans * europeanDelta, europeans };
    },
  },
  {
    id: 'minimum-variance',
    label: 'Minimum variance',
    holdings: ({ minimumVarianceDelta }) => ({ shares: minimumVarianceDelta, europeans: 0 }),
  },
]);
