import { DAYS_PER_YEAR, dateOfDayNumber } from '../market/dates.ts';
import type { Contract } from './contract.ts';
import { products } from './index.ts';
import { figureText, isLevel } from './level.ts';
import { inform, type Life, lifeOf, startsLater, warn } from './life.ts';
import { warnOfPresumedHolidays } from './past.ts';
import type { Product } from './product.ts';
import { type KnownTrade, type LiveTrade, type MarketSnapshot, type Resolution, Unpriceable } from './resolution.ts';
import { LONGEST_LIFE_YEARS, type Trade } from './trade.ts';

/** Under this share of the spot, an absolute level is more likely a percentage that lost its sign. */
const SMALLEST_LIKELY_LEVEL = 0.1;

/** Folds the trade's past into what is left of it. Bad or missing data makes it unpriced; it does not throw. */
export function resolveTrade(trade: Trade, valuation: MarketSnapshot): Resolution {
  const life = lifeOf(trade, valuation);
  try {
    const resolved = resolveLife(trade, life);
    warnOfPresumedHolidays(life);
    return { ...resolved, notes: life.notes };
  } catch (error) {
    if (!(error instanceof Unpriceable)) throw error;
    return { status: 'unpriced', reason: error.reason, message: error.message, notes: life.notes };
  }
}

function resolveLife(trade: Trade, life: Life): LiveTrade | KnownTrade {
  if (life.maturity < life.today) {
    const message = `Matured on ${dateOfDayNumber(life.maturity)}: nothing is left to value.`;
    return { status: 'known', state: 'matured', message, amount: 0, paidInYears: 0 };
  }
  checkSpan(life);
  const product = products.get(trade.product);
  doubtUnits(trade, product, life);
  if (product.unit === 'option' && trade.mark !== null && trade.mark < 0) {
    warn(
      life,
      'doubtful-term',
      'The mark is negative. It is the value of one unit: a short’s sign goes on the quantity.',
    );
  }
  const resolved = product.resolve(trade.terms, life);
  if (resolved.status === 'known') return resolved;
  const { contract } = resolved;
  if (trade.startDate === null && contract.kind !== 'european' && contract.kind !== 'digital') {
    inform(life, 'assumption', 'It has no start_date, so it starts on the valuation date.');
  }
  return {
    status: 'live',
    state: resolved.knockedIn ? 'knocked-in' : stateOf(life),
    contract,
    ...levelsOf(contract, life),
  };
}

function checkSpan({ today, start, maturity }: Life): void {
  if (maturity - today > LONGEST_LIFE_YEARS * (DAYS_PER_YEAR + 1)) {
    throw new Unpriceable('invalid-trade', `maturity_date is over ${LONGEST_LIFE_YEARS} years away.`);
  }
  if (start === maturity && start > today) {
    throw new Unpriceable('invalid-trade', 'start_date and maturity_date roll to the same trading day.');
  }
}

function stateOf(life: Life): LiveTrade['state'] {
  if (startsLater(life)) return 'forward-starting';
  return life.start === life.today ? 'new' : 'running';
}

function levelsOf(contract: Contract, { spot }: Life): Pick<LiveTrade, 'strike' | 'barrier'> {
  const isForward = contract.start > 0;
  const strike = 'strike' in contract ? contract.strike : null;
  return {
    strike: strike !== null && isForward ? strike * spot : strike,
    barrier: 'barrier' in contract && !isForward ? contract.barrier : null,
  };
}

function doubtUnits(trade: Trade, product: Product, life: Life): void {
  const doubt = (column: string, value: number, reading: string): void =>
    warn(
      life,
      'doubtful-term',
      `${column} ${figureText(value)} was read as ${reading}. A percentage needs its % sign.`,
    );
  const doubtFraction = (column: string, value: number): void => doubt(column, value, `${figureText(100 * value)}%`);
  for (const [key, { column, kind }] of Object.entries(product.fields)) {
    const term = trade.terms[key];
    if (isLevel(term) && !term.relative && term.value < SMALLEST_LIKELY_LEVEL * life.spot) {
      doubt(column, term.value, `a level, with the spot at ${figureText(life.spot)}`);
    }
    if (kind === 'fraction' && typeof term === 'number' && (term >= 1 || term < -1)) doubtFraction(column, term);
  }
  if (product.unit === 'notional' && trade.mark !== null && Math.abs(trade.mark) >= 1)
    doubtFraction('mark', trade.mark);
}
