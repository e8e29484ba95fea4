import { describe, expect, it } from 'vitest';
import { readRealSurfaces } from '../../bench/real-surfaces.ts';
import { localVolAt } from '../../src/engine/local-vol/grid.ts';
import { fitMarketSurface } from '../../src/engine/local-vol/market-surface.ts';
import { impliedVolAt, priceOnLocalVol } from '../../src/engine/local-vol/pricing.ts';
import { blackPrice } from '../../src/engine/market/black.ts';
import { hasSharedData } from '../support/shared-data.ts';
import { evenly } from './support.ts';

describe.skipIf(!hasSharedData)('the surface of real days (need ../shared/market-data)', { timeout: 60_000 }, () => {
  it.each(['SPX bid and ask vols 2023', 'VIX bid and ask vols 2023', 'Cboe DataShop', 'Cboe quote table 2011'])(
    '%s is priced inside its bids and asks',
    async (name) => {
      const [day] = await readRealSurfaces(name);
      const { localVol, fit } = fitMarketSurface(day);
      const inside = day.slices.flatMap(({ years, forward, quotes }) => {
        const signedStrikes = quotes.map(({ strike }) => strike);
        const [calls] = priceOnLocalVol(localVol, [{ kind: 'european', years, forward, signedStrikes }]);
        return quotes.map(({ strike, bidVol, askVol }, at) => {
          const priceAt = (vol) => blackPrice({ optionType: 'call', forward, strike, years, discount: 1, vol });
          return calls[at] >= priceAt(bidVol) && calls[at] <= priceAt(askVol);
        });
      });
      const share = inside.filter(Boolean).length / inside.length;
      expect(share).toBeGreaterThan(0.98);
      expect(fit.shareInside).toBeCloseTo(share, 3);
    },
  );

  it('the DAX has no spike in the crash of 2008, and steady wings in a quiet week', async () => {
    const days = await readRealSurfaces('DAX 2006 to 2011');
    const between = (from, to) =>
      days.filter(({ date }) => date >= from && date <= to).map((day) => fitMarketSurface(day).localVol);
    const crash = between('2008-10-14', '2008-10-17');
    expect(crash).toHaveLength(4);
    for (const grid of crash) {
      const vols = [0.1, 0.4, 0.9, 1.9].flatMap((years) =>
        evenly(-0.3, 0.3, 31).map((k) => localVolAt(grid, years, k)),
      );
      expect(Math.min(...vols)).toBeGreaterThan(0.1);
      expect(Math.max(...vols)).toBeLessThan(1.5);
    }
    const wings = between('2007-03-13', '2007-03-16').map((grid) => impliedVolAt(grid, 5, Math.log(0.6)));
    expect(wings).toHaveLength(4);
    expect(Math.max(...wings) - Math.min(...wings)).toBeLessThan(0.015);
  });
});
