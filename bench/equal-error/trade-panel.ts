import { formatFixed, formatPercent } from '../../src/common/format.ts';
import type { Service } from '../../src/main/api/service.ts';
import { deskFiles } from '../desk-book.ts';
import { withScratchService } from '../scratch-service.ts';
import { type BenchOptions, report, timed } from '../section.ts';

const PHOENIX = {
  ...{ underlying: 'SYNA|SYNB|SYNC', currency: 'EUR', product: 'autocall', basket: 'worst-of', quantity: '1000000' },
  ...{ start_date: '2026-06-30', maturity_date: '2031-06-30', fixings: 'quarterly', autocall_level: '100%' },
  ...{ coupon_barrier: '70%', memory: 'yes', barrier: '60%' },
};
/** Of the notional. */
const WANTED_ERROR = 0.0005;
const MOST_SECONDS = 2;

/** The panel's own call. The release has no notes. */
export function phoenixRow({ isSmall }: BenchOptions): Promise<void> {
  const overrides = isSmall ? { simulation: { paths: 2000 } } : {};
  return withScratchService(async (service: Service) => {
    const { quotes, correlations } = deskFiles();
    await service.call('import.market', { files: [quotes, correlations], options: {} });
    const price = (coupon: string): Promise<{ value: number; seconds: number }> =>
      timed(async () => {
        const { valuation, message } = await service.call('books.price', { cells: { ...PHOENIX, coupon }, overrides });
        if (!valuation) throw new Error(`The note has no price. ${message}`);
        return valuation.independent.standardError;
      });
    const first = await price('2%');
    report('the day’s first price, with the fits of its three underlyings', `${formatFixed(first.seconds, 2)} s`);
    const { value: error, seconds } = await price('2.25%');
    report('the next, at another coupon', `${formatFixed(seconds, 2)} s`);
    report('its standard error, of the notional', formatPercent(error, 3));
    const charged = seconds * Math.max(1, error / WANTED_ERROR) ** 2;
    const target = { text: `${MOST_SECONDS} s`, met: charged <= MOST_SECONDS };
    report(`TIME TO AN ERROR OF ${formatPercent(WANTED_ERROR)}`, `${formatFixed(charged, 2)} s`, target);
  });
}
