// What a note or a swap shows beside its price.
import type { Trade } from '../../../engine/products/trade.ts';
import { forecastsOf, type NoteOutlook, noteOutlookOf } from '../../../engine/risk/outlook/note.ts';
import { type SwapOutlook, swapOutlookOf } from '../../../engine/risk/outlook/swap.ts';
import { groupTrades } from '../../../engine/risk/pricing/groups.ts';
import { type GroupPlan, planGroup } from '../../../engine/risk/pricing/plan.ts';
import type { RunInputs, RunOutputs } from '../../../engine/risk/run.ts';
import type { Context } from '../context.ts';

export type Outlook = NoteOutlook | SwapOutlook;

/** Of a draft's one trade. Null where it lacks a surface. */
function planOf(inputs: RunInputs): GroupPlan | null {
  const group = groupTrades(inputs).find(({ trades }) => trades.length > 0);
  return group ? planGroup(inputs, group) : null;
}

/** A live note is followed by a copy for each figure of its outlook. They share its paths, and hold no position. */
export function withForecasts(inputs: RunInputs): RunInputs {
  const resolution = planOf(inputs)?.trades[0].resolution;
  if (resolution?.status !== 'live' || resolution.contract.kind !== 'autocall') return inputs;
  const [trade] = inputs.book.trades;
  const copies = forecastsOf(resolution.contract).map(
    (forecast, at): Trade => ({ ...trade, id: `${trade.id} ${at}`, quantity: 0, mark: null, forecast }),
  );
  return { ...inputs, book: { ...inputs.book, trades: [trade, ...copies] } };
}

/** `inputs` are those of `withForecasts`. Null for any other product, and for a trade that is unpriced. */
export async function outlookOf(context: Context, inputs: RunInputs, outputs: RunOutputs): Promise<Outlook | null> {
  const { trades } = outputs.assessment;
  const plan = planOf(inputs);
  const resolution = plan?.trades[0].resolution;
  if (!plan || !resolution || resolution.status === 'unpriced' || !trades[0].valuation) return null;
  if (resolution.schedule) {
    const valued = inputs.book.trades.flatMap(({ forecast }, at) =>
      forecast ? { forecast, valuation: trades[at].valuation } : [],
    );
    return noteOutlookOf(resolution.schedule, valued);
  }
  if (resolution.status !== 'live' || resolution.contract.kind !== 'swap') return null;
  const surface =
    outputs.results.markets[0].marketSurface ??
    (await context.compute('fitSurface', { quotes: plan.market.calibration.surface, wings: 'central' }));
  return surface.ok ? swapOutlookOf(resolution.contract, surface.value, plan.curves) : null;
}
