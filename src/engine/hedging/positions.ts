import { InputError } from '../errors.ts';
import { type Holidays, rollForward, tradingDaysBetween } from '../market/calendar.ts';
import { addMonths, type IsoDate, yearsBetween } from '../market/dates.ts';
import type { LevelHistory, Surface } from '../market/surface.ts';
import { termStructureOf } from '../market/term-structure.ts';
import type { Contract, EuropeanContract } from '../products/contract.ts';
import { type KnownTrade, knownValue } from '../products/resolution.ts';
import { type LiveTrade, resolveTrade } from '../products/resolve.ts';
import { tradingDayTimes } from '../products/schedule.ts';
import { type StudyProduct, tradeOf } from '../products/study-product.ts';
import type { Trade } from '../products/trade.ts';
import { type HedgeOption, type MarketStep, marketPath, marketValueOf, startOfPath } from './market-path.ts';
import type { Close, OpenPosition, Settlement, TradeKey } from './records.ts';

export interface PositionsRequest {
  products: StudyProduct[];
  /** The days on which one of each was sold, as far back as any could still be alive. */
  sales: LevelHistory;
  /** From the previous study day to today; on the first day, today's alone. */
  surfaces: Surface[];
  /** From the first of `sales` to today. */
  history: LevelHistory;
  holidays: IsoDate[];
  deltaOnlyMonths: number;
}

export interface PositionToValue extends OpenPosition {
  contract: Contract;
  europeanContract: EuropeanContract | null;
}

/** Which trades are alive follows from the spot alone, so it is the same in every cell. */
export interface Positions {
  close: Close;
  closes: number;
  open: PositionToValue[];
  settled: Settlement[];
  tradingDays: number[];
}

interface Sale extends TradeKey {
  trade: Trade;
  spot: number;
}

interface HedgeInterval {
  /** The previous study day. */
  before: MarketStep;
  /** Every close since, today's last. */
  steps: MarketStep[];
  today: MarketStep;
  history: LevelHistory;
  holidays: Holidays;
  deltaOnlyMonths: number;
}

export function positionsOn(request: PositionsRequest): Positions {
  const stretch = stretchOf(request);
  const open: PositionToValue[] = [];
  const settled: Settlement[] = [];
  for (const { date, level } of request.sales) {
    request.products.forEach((product, index) => {
      const sale = { product: index, soldOn: date, spot: level, trade: tradeOf(product, date, level) };
      if (rollForward(sale.trade.maturityDate, stretch.holidays) <= stretch.before.close.date) return;
      const state = stateOn(stretch.today, sale, stretch);
      if (state.status === 'live') open.push(positionOf(sale, state.contract, stretch));
      else settled.push(...settlementOf(sale, stretch));
    });
  }
  const { close } = stretch.today;
  const contracts = open.map(({ contract }) => contract);
  const tradingDays = tradingDayTimes(close.date, stretch.holidays, contracts);
  return { close, closes: stretch.steps.length, open, settled, tradingDays };
}

function stretchOf({ surfaces, history, holidays, deltaOnlyMonths }: PositionsRequest): HedgeInterval {
  const before = startOfPath(surfaces[0]);
  const steps = marketPath(surfaces, history);
  const today = steps.at(-1) ?? before;
  // A barrier can only be checked where there is a close: other weekdays count as closed.
  const observed = new Set(history.map(({ date }) => date));
  const weekdays = tradingDaysBetween(history[0].date, today.close.date, new Set());
  const closed = [...holidays, ...weekdays].filter((date) => !observed.has(date));
  return { before, steps, today, history, holidays: new Set(closed), deltaOnlyMonths };
}

function stateOn({ close }: MarketStep, sale: Sale, { history, holidays }: HedgeInterval): LiveTrade | KnownTrade {
  const resolution = resolveTrade(sale.trade, { date: close.date, spot: close.spot, history, holidays });
  if (resolution.status !== 'unpriced') return resolution;
  throw new InputError(`${sale.trade.id}, sold on ${sale.soldOn}, cannot be followed: ${resolution.message}`);
}

/** Nothing, if it had already ended on the previous study day. */
function settlementOf(sale: Sale, stretch: HedgeInterval): Settlement[] {
  if (sale.soldOn > stretch.before.close.date || stateOn(stretch.before, sale, stretch).status !== 'live') return [];
  for (const step of stretch.steps) {
    const state = stateOn(step, sale, stretch);
    if (state.status === 'live') continue;
    const { product, soldOn } = sale;
    const ending = state.state === 'knocked-out' || state.state === 'touched' ? 'knocked-out' : 'matured';
    const payoff = knownValue(state, termStructureOf(step.surface));
    const heldEuropean = marketValueOf(hedgeOptionOn(stretch.before, sale, stretch), step.surface);
    return [{ product, soldOn, close: step.close, ending, payoff, heldEuropean }];
  }
  return [];
}

function positionOf(sale: Sale, contract: Contract, stretch: HedgeInterval): PositionToValue {
  const { surface } = stretch.today;
  const held = hedgeOptionOn(stretch.before, sale, stretch);
  const option = hedgeOptionOn(stretch.today, sale, stretch);
  const { strike, maturityDate } = option;
  const isHeld = surface.date < addMonths(maturityDate, -stretch.deltaOnlyMonths);
  const maturity = yearsBetween(surface.date, maturityDate);
  return {
    product: sale.product,
    soldOn: sale.soldOn,
    heldEuropean: marketValueOf(held, surface),
    european: isHeld ? marketValueOf(option, surface) : null,
    contract,
    europeanContract: isHeld ? { kind: 'european', optionType: 'call', strike, start: 0, maturity } : null,
  };
}

/** The call of the trade's maturity, struck at the spot of the sale and, after a forward start, at that start's. */
function hedgeOptionOn({ close }: MarketStep, { trade, spot, soldOn }: Sale, { history }: HedgeInterval): HedgeOption {
  const start = trade.startDate ?? soldOn;
  const fixing = start > soldOn ? history.find(({ date }) => date >= start && date <= close.date) : undefined;
  return { strike: fixing?.level ?? spot, maturityDate: trade.maturityDate };
}
