import { InputError } from '../../../engine/errors.ts';
import { dateOfDayNumber, dayNumber, isoDateSchema } from '../../../engine/market/dates.ts';
import { figureText, percentText } from '../../../engine/products/level.ts';
import { chooseAxis, type SweepAxis, sweepAxesOf, sweepValues, variedTrade } from '../../../engine/products/sweep.ts';
import { checkTrade, describeTrade, type Trade } from '../../../engine/products/trade.ts';
import type { TradeAssessment } from '../../../engine/risk/assessment.ts';
import type { Basis } from '../../../engine/risk/policy/policy.ts';
import type { TradeState } from '../../../presentation/trade-words.ts';
import { numberReadings } from '../../import/table/numbers.ts';
import type { Context } from '../context.ts';
import { draftInputs, type PricingRequest, priceDraft, tradeOf } from './pricing.ts';
import { valuationDayOf } from './valuation-day.ts';

/** Odd, so that the trade itself is the middle one. */
const USUAL_POINTS = 21;

export interface SweepRequest extends PricingRequest {
  /** The trade's first term by default. */
  column?: string;
  /** Written as in a book file. */
  from?: string;
  to?: string;
  points?: number;
}

/** Its prices are null where the trade would be unpriced. */
export interface SweepPoint extends Record<'independent' | 'low' | 'high' | 'lowOfAll' | 'highOfAll', number | null> {
  /** The range as fitted, on either basis. */
  fitted: { low: number; high: number } | null;
  value: number;
  text: string;
  state: TradeState;
}

export interface Sweep {
  description: string;
  synthetic: boolean;
  basis: Basis;
  axis: SweepAxis;
  points: SweepPoint[];
  caveats: string[];
}

/** All the points share one simulation, so the curve is smooth even where each price is noisy. */
export async function sweepTrade(context: Context, request: SweepRequest): Promise<Sweep> {
  const trade = tradeOf(context, request);
  const date = valuationDayOf(context, trade, request.date);
  const axis = withSpan(chooseAxis(sweepAxesOf(trade, date), request.column), request);
  const values = sweepValues(axis, request.points ?? USUAL_POINTS);
  const variants = values.map((value, index) => checkTrade({ ...variedTrade(trade, axis, value), id: String(index) }));
  const trades = variants.flatMap((variant) => (variant.ok ? [variant.value] : []));
  const faults = variants.flatMap((variant) => (variant.ok ? [] : [`${variant.reason}.`]));
  if (trades.length === 0) throw new InputError(`No value in that span makes a trade: ${faults[0]}`);
  const inputs = draftInputs(context, trades, { ...request, date });
  const assessed = (await priceDraft(context, inputs)).assessment.trades;
  const cause = faults.at(0) ?? assessed.find(({ state }) => state === 'unpriced')?.message;
  return {
    description: describeTrade(trade),
    synthetic: inputs.synthetic,
    basis: inputs.policy.basis,
    axis,
    points: values.map((value, index) =>
      pointOf(
        axis,
        value,
        assessed.find(({ id }) => id === String(index)),
      ),
    ),
    caveats: [...(cause ? [`Some points have no price: ${cause}`] : []), ...pastCaveat(trade, axis, date)],
  };
}

function withSpan(axis: SweepAxis, request: SweepRequest): SweepAxis {
  const from = request.from === undefined ? axis.from : valueIn(request.from, axis);
  const to = request.to === undefined ? axis.to : valueIn(request.to, axis);
  if (from >= to) throw new InputError(`The span must rise: ${textOf(from, axis)} is not below ${textOf(to, axis)}.`);
  return { ...axis, from, to };
}

function valueIn(text: string, axis: SweepAxis): number {
  const isDate = axis.scale === 'date';
  const value = isDate ? dayNumber(text) : numberReadings(text).point;
  const isWellWritten = isDate
    ? isoDateSchema.safeParse(text).success
    : text.endsWith('%') === (axis.scale === 'percent');
  if (isWellWritten && Number.isFinite(value)) return value;
  throw new InputError(`Write this trade’s ${axis.column} like ${textOf(axis.to, axis)}, not "${text}".`);
}

function textOf(value: number, { scale }: SweepAxis): string {
  if (scale === 'date') return dateOfDayNumber(value);
  return scale === 'percent' ? percentText(value) : figureText(value);
}

function pointOf(axis: SweepAxis, value: number, assessed: TradeAssessment | undefined): SweepPoint {
  const {
    independent,
    low = null,
    high = null,
    lowOfAll = null,
    highOfAll = null,
    fitted = null,
  } = assessed?.valuation ?? {};
  const prices = { independent: independent?.value ?? null, low, high, lowOfAll, highOfAll, fitted };
  return { value, text: textOf(value, axis), state: assessed?.state ?? 'unpriced', ...prices };
}

function pastCaveat({ startDate, terms }: Trade, axis: SweepAxis, date: string): string[] {
  if (['barrier', 'upper_barrier'].includes(axis.column) && typeof terms.barrierHit === 'boolean') {
    return ['The book’s barrier_hit is kept at every level, though it speaks of the trade’s own barrier.'];
  }
  const isCounted = [terms.fixings, terms.periods].some((schedule) => typeof schedule === 'number');
  if (axis.scale !== 'date' || !isCounted || (startDate ?? date) >= date) return [];
  return ['Its dates are a count between start and maturity, so those in the past move too; the book’s past does not.'];
}
