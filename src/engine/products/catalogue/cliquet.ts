import { formatCount } from '../../../common/format.ts';
import { clamp } from '../../math/interpolation.ts';
import { sum } from '../../math/statistics.ts';
import { collar, forwardStartControls, share } from '../../payoff/controls.ts';
import type { Row } from '../../payoff/expressions.ts';
import type { Control, Payoff, PayoffScope } from '../../payoff/payoff.ts';
import type { BaseContract, ContractRule } from '../contract-rule.ts';
import { fractionField, observationField, scheduleField } from '../field.ts';
import { percentText } from '../level.ts';
import { defineProduct, type ProductResolution, type TermsOf } from '../product.ts';
import { Unpriceable } from '../resolution.ts';
import {
  AGREEMENT_TOLERANCE,
  levelsAgree,
  missingPast,
  observe,
  pastBeforeItsTime,
  pastWithoutStart,
  reconcile,
  startLevelOf,
} from '../seasoning/past.ts';
import {
  inform,
  payoffKnown,
  startsLater,
  type TradeTimeline,
  termOf,
  timesToCome,
  warn,
} from '../seasoning/timeline.ts';
import * as shared from '../shared-terms.ts';

function limitField(scope: 'local' | 'global', side: 'floor' | 'cap'): ReturnType<typeof fractionField> {
  const others = scope === 'local' ? ['period', 'periodic', 'loc'] : ['total', 'overall', 'glob'];
  return fractionField({
    column: `${scope}_${side}`,
    aliases: [...others.map((other) => `${other} ${side}`), `${side} ${scope}`].join(', '),
    label: `${scope === 'local' ? 'Local' : 'Global'} ${side}`,
    help: `On ${scope === 'local' ? 'each period’s return' : 'the sum of the returns'}, like 5% or 0.05. Empty: none.`,
    decisive: true,
  });
}

const fields = {
  periods: scheduleField({
    column: 'periods',
    aliases:
      'resets, number of periods, no of periods, num periods, n periods, number of resets, reset frequency, ' +
      'reset freq, cliquet periods',
    label: 'Periods',
    help: 'A count, equally spaced, or a frequency such as quarterly.',
    decisive: true,
  }),
  localFloor: limitField('local', 'floor'),
  localCap: limitField('local', 'cap'),
  globalFloor: limitField('global', 'floor'),
  globalCap: limitField('global', 'cap'),
  fixingDates: shared.fixingDates,
  startLevel: shared.startLevel,
  lastResetLevel: observationField({
    column: 'last_reset_level',
    aliases: 'last reset, last reset spot, last reset price, reset level, last fixing, last fixing level',
    label: 'Last reset level',
    help: 'The spot at the start of the running period.',
  }),
  accruedReturn: fractionField({
    column: 'accrued_return',
    aliases: 'accrued, locked in return, locked in, locked return, accumulated return, accrued performance',
    label: 'Locked-in return',
    help: 'The sum of the finished periods’ returns, each after its floor and cap.',
    past: true,
  }),
};

type CliquetTerms = TermsOf<typeof fields>;

interface Accrual {
  lastResetLevel: number | null;
  accruedReturn: number;
}

/** Pays, per unit of notional, the clipped sum of `accruedReturn` and the clipped simple returns of its periods. */
interface CliquetContract extends BaseContract {
  kind: 'cliquet';
  /** The ends of the periods still to come, rising. */
  resets: number[];
  /** The level that the running period is measured from. Null before a forward start. */
  lastResetLevel: number | null;
  accruedReturn: number;
  localFloor: number | null;
  localCap: number | null;
  globalFloor: number | null;
  globalCap: number | null;
}

const rule: ContractRule<CliquetContract> = {
  kind: 'cliquet',
  times: ({ resets }) => resets,
  payoff: cliquetPayoff,
  normalisingVanilla: (_contract, spot) => ({ optionType: 'call', strike: spot }),
  canCostHolder: (contract) => leastPayoff(contract) < 0,
};

export const cliquet = defineProduct({
  id: 'cliquet',
  label: 'Cliquet',
  spellings: ['ratchet', 'clq', 'cliq', 'capped cliquet', 'floored cliquet', 'globally floored cliquet'],
  unit: 'notional',
  help: 'Pays the notional times the sum of its periods’ returns, each and all within their floors and caps.',
  fields,
  problemWith(terms) {
    if (!terms.periods && !terms.fixingDates) return 'periods is missing: give a count, a frequency or fixing_dates';
    if ((terms.localFloor ?? -Infinity) > (terms.localCap ?? Infinity)) return 'local_floor is above local_cap';
    if ((terms.globalFloor ?? -Infinity) > (terms.globalCap ?? Infinity)) return 'global_floor is above global_cap';
    return null;
  },
  describe: (terms) =>
    `Cliquet, ${shared.scheduleText(terms.periods, terms.fixingDates, 'period')}` +
    limitsText('local', terms.localFloor, terms.localCap) +
    limitsText('global', terms.globalFloor, terms.globalCap),
  resolve: resolveCliquet,
  contract: rule,
});

function limitsText(scope: string, floor: number | null, cap: number | null): string {
  if (floor !== null && cap !== null) return `, ${scope} ${percentText(floor)} to ${percentText(cap)}`;
  if (floor !== null) return `, ${scope} floor ${percentText(floor)}`;
  return cap === null ? '' : `, ${scope} cap ${percentText(cap)}`;
}

function clip(value: number, floor: number | null, cap: number | null): number {
  return clamp(value, floor ?? -Infinity, cap ?? Infinity);
}

function resolveCliquet(terms: CliquetTerms, timeline: TradeTimeline): ProductResolution<CliquetContract> {
  const { localFloor, localCap, globalFloor, globalCap } = terms;
  const days = resetDays(timeline, terms);
  const finished = days.filter((day) => day <= timeline.today);
  const accrual =
    finished.length > 0 ? afterResets(timeline, terms, finished) : inFirstPeriod(timeline, terms, days[0]);
  const resets = timesToCome(timeline, days);
  if (resets.length === 0) return payoffKnown(timeline, clip(accrual.accruedReturn, globalFloor, globalCap));
  const option = { resets, ...accrual, localFloor, localCap, globalFloor, globalCap };
  return { status: 'live', contract: { kind: 'cliquet', ...option, ...termOf(timeline, startsLater(timeline)) } };
}

function resetDays(timeline: TradeTimeline, { periods, fixingDates }: CliquetTerms): number[] {
  const days = timeline.daysOf(periods ?? 1, fixingDates);
  if (timeline.trade.startDate === null && days[0] < timeline.today)
    throw pastWithoutStart('fixing_dates before today');
  // A list of dates may open with the start itself, which ends no period.
  const resets = days[0] === timeline.start ? days.slice(1) : days;
  if (resets.length === 0 || resets.some((day, index) => day === resets[index - 1])) {
    const message = 'One of its periods begins and ends on the same trading day. Give fewer periods, or "daily".';
    throw new Unpriceable('invalid-trade', message);
  }
  return resets;
}

function inFirstPeriod(timeline: TradeTimeline, terms: CliquetTerms, firstReset: number): Accrual {
  const inBook = terms.lastResetLevel ?? terms.startLevel;
  if (timeline.trade.startDate === null) {
    if (terms.accruedReturn) throw pastWithoutStart('accrued_return');
    if (inBook !== null && !levelsAgree(inBook, timeline.spot)) throw pastWithoutStart('the level of a reset');
  }
  if (terms.accruedReturn) throw pastBeforeItsTime('accrued_return', 'the end of the first period', firstReset);
  if (!startsLater(timeline)) return { lastResetLevel: startLevelOf(timeline, inBook), accruedReturn: 0 };
  if (inBook !== null)
    warn(timeline, 'doubtful-term', 'The book’s reset level was not used: the trade has not started.');
  return { lastResetLevel: null, accruedReturn: 0 };
}

function afterResets(timeline: TradeTimeline, terms: CliquetTerms, finished: number[]): Accrual {
  const { closes, gaps } = observe(timeline, terms.startLevel === null ? [timeline.start, ...finished] : finished);
  const levels = terms.startLevel === null ? closes : [startLevelOf(timeline, terms.startLevel), ...closes];
  const returns = levels.slice(1).map((level, index) => periodReturn(terms, levels[index], level));
  const inBook = bookAfterToday(timeline, terms, finished);
  const lastResetLevel = reconcile(timeline, {
    label: 'Last reset level',
    column: 'last_reset_level',
    inBook: inBook.lastResetLevel,
    inHistory: timeline.closeOn(finished[finished.length - 1]) ?? null,
  });
  const accruedReturn = reconcile(timeline, {
    label: `Return locked in over ${formatCount(finished.length, 'period')}`,
    column: 'accrued_return',
    inBook: inBook.accruedReturn,
    inHistory: gaps.length === 0 ? sum(returns) : null,
    agree: (book, history) => Math.abs(book - history) <= AGREEMENT_TOLERANCE,
    text: percentText,
  });
  if (lastResetLevel === null || accruedReturn === null) {
    throw missingPast(timeline, 'Its finished periods are not known', 'last_reset_level and accrued_return', gaps);
  }
  checkReachable(timeline, terms, accruedReturn, finished.length);
  return { lastResetLevel, accruedReturn };
}

function periodReturn({ localFloor, localCap }: CliquetTerms, from: number, to: number): number {
  return clip(to / from - 1, localFloor, localCap);
}

/** On a reset day a book may be cut before or after the reset. Its last reset level tells which. */
function bookAfterToday(
  timeline: TradeTimeline,
  terms: CliquetTerms,
  finished: number[],
): Pick<CliquetTerms, 'lastResetLevel' | 'accruedReturn'> {
  if (finished.at(-1) !== timeline.today) return terms;
  const { lastResetLevel } = terms;
  if (lastResetLevel === null) return { lastResetLevel, accruedReturn: null };
  if (Math.abs(lastResetLevel / timeline.spot - 1) < 1e-5) return terms;
  const before = terms.accruedReturn ?? (finished.length === 1 ? 0 : null);
  inform(
    timeline,
    'assumption',
    'A period ends today: its return was added to the book’s, and today’s spot is the reset.',
  );
  const accruedReturn = before === null ? null : before + periodReturn(terms, lastResetLevel, timeline.spot);
  return { lastResetLevel: timeline.spot, accruedReturn };
}

function checkReachable(
  timeline: TradeTimeline,
  { localFloor, localCap }: CliquetTerms,
  accrued: number,
  periods: number,
): void {
  const reachable = clip(accrued, periods * (localFloor ?? -1), localCap === null ? null : periods * localCap);
  if (Math.abs(accrued - reachable) <= AGREEMENT_TOLERANCE) return;
  const limit = `${formatCount(periods, 'finished period')} can give (${percentText(reachable)})`;
  warn(timeline, 'doubtful-term', `accrued_return of ${percentText(accrued)} is beyond what ${limit}.`);
}

/** A collar this wide on the whole life's return stands in for the collars of the periods. */
const WHOLE_LIFE_COLLAR = 1.15;

function leastPayoff({ accruedReturn, resets, localFloor, globalFloor, globalCap }: CliquetContract): number {
  return clip(accruedReturn + resets.length * Math.max(localFloor ?? -1, -1), globalFloor, globalCap);
}

function cliquetPayoff(contract: CliquetContract, scope: PayoffScope): Payoff {
  const { resets, accruedReturn, globalFloor, globalCap } = contract;
  const { rows } = scope;
  const local = { floor: contract.localFloor, cap: contract.localCap };
  let total = rows.constant(accruedReturn);
  for (const growth of periodGrowths(contract, scope)) total = rows.addClipped(total, growth, -1, local);
  const least = leastPayoff(contract);
  const isSettled = resets.length === 0 || least === globalCap;
  return {
    amount: rows.clip(total, 0, { floor: globalFloor, cap: globalCap }),
    unit: 1,
    least,
    controls: isSettled ? [] : controlsOf(contract, scope),
    mean: isSettled ? { constant: least, holdings: [] } : undefined,
  };
}

function periodGrowths({ resets, lastResetLevel, start }: CliquetContract, { rows, paths, spot }: PayoffScope): Row[] {
  return resets.map((reset, period) =>
    period === 0 && lastResetLevel !== null
      ? rows.ramp(paths.spot(reset), spot / lastResetLevel)
      : rows.divide(paths.spot(reset), paths.spot(resets[period - 1] ?? start)),
  );
}

function controlsOf(contract: CliquetContract, scope: PayoffScope): Control[] {
  const { resets, lastResetLevel, localFloor, localCap, start } = contract;
  if (lastResetLevel === null) return start > 0 ? forwardStartControls(scope, contract) : [];
  const base = lastResetLevel / scope.spot;
  const levelAt = (bound: number | null): number | null => (bound === null || bound <= -1 ? null : base * (1 + bound));
  const last = resets[resets.length - 1];
  return [
    collar(scope, resets[0], { floor: levelAt(localFloor), cap: levelAt(localCap) }),
    collar(scope, last, { floor: base / WHOLE_LIFE_COLLAR, cap: base * WHOLE_LIFE_COLLAR }),
    share(scope, last),
  ];
}
