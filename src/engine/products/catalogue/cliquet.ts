import { formatCount } from '../../../common/format.ts';
import { clamp } from '../../math/interpolation.ts';
import { sum } from '../../math/statistics.ts';
import { fractionField, observationField, scheduleField } from '../field.ts';
import { percentText } from '../level.ts';
import { inform, type Life, payoffKnown, startsLater, termOf, timesToCome, warn } from '../life.ts';
import {
  AGREEMENT_TOLERANCE,
  levelsAgree,
  missingPast,
  observe,
  pastBeforeItsTime,
  pastWithoutStart,
  reconcile,
  startLevelOf,
} from '../past.ts';
import { defineProduct, type ProductResolution, type TermsOf } from '../product.ts';
import { Unpriceable } from '../resolution.ts';
import * as shared from './shared-terms.ts';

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

export const cliquet = defineProduct({
  id: 'cliquet',
  label: 'Cliquet',
  spellings: ['ratchet', 'clq', 'cliq'],
  unit: 'notional',
  help: 'Pays the notional times the sum of its periods’ returns, each and all within their floors and caps.',
  fields,
  problemWith(terms, trade) {
    if (!terms.periods && !terms.fixingDates) return 'periods is missing: give a count, a frequency or fixing_dates';
    if ((terms.localFloor ?? -Infinity) > (terms.localCap ?? Infinity)) return 'local_floor is above local_cap';
    if ((terms.globalFloor ?? -Infinity) > (terms.globalCap ?? Infinity)) return 'global_floor is above global_cap';
    return shared.problemWithListedDates(terms.fixingDates, trade);
  },
  describe: (terms) =>
    `Cliquet, ${shared.scheduleText(terms.periods, terms.fixingDates, 'period')}` +
    limitsText('local', terms.localFloor, terms.localCap) +
    limitsText('global', terms.globalFloor, terms.globalCap),
  resolve: resolveCliquet,
});

function limitsText(scope: string, floor: number | null, cap: number | null): string {
  if (floor !== null && cap !== null) return `, ${scope} ${percentText(floor)} to ${percentText(cap)}`;
  if (floor !== null) return `, ${scope} floor ${percentText(floor)}`;
  return cap === null ? '' : `, ${scope} cap ${percentText(cap)}`;
}

function clip(value: number, floor: number | null, cap: number | null): number {
  return clamp(value, floor ?? -Infinity, cap ?? Infinity);
}

function resolveCliquet(terms: CliquetTerms, life: Life): ProductResolution {
  const { localFloor, localCap, globalFloor, globalCap } = terms;
  const days = resetDays(life, terms);
  const finished = days.filter((day) => day <= life.today);
  const accrual = finished.length > 0 ? afterResets(life, terms, finished) : inFirstPeriod(life, terms, days[0]);
  const resets = timesToCome(life, days);
  if (resets.length === 0) return payoffKnown(life, clip(accrual.accruedReturn, globalFloor, globalCap));
  const option = { resets, ...accrual, localFloor, localCap, globalFloor, globalCap };
  return { status: 'live', contract: { kind: 'cliquet', ...option, ...termOf(life, startsLater(life)) } };
}

function resetDays(life: Life, { periods, fixingDates }: CliquetTerms): number[] {
  const days = life.daysOf(periods ?? 1, fixingDates);
  if (life.trade.startDate === null && days[0] < life.today) throw pastWithoutStart('fixing_dates before today');
  // A list of dates may open with the start itself, which ends no period.
  const resets = days[0] === life.start ? days.slice(1) : days;
  if (resets.length === 0 || resets.some((day, index) => day === resets[index - 1])) {
    const message = 'One of its periods begins and ends on the same trading day. Give fewer periods, or "daily".';
    throw new Unpriceable('invalid-trade', message);
  }
  return resets;
}

function inFirstPeriod(life: Life, terms: CliquetTerms, firstReset: number): Accrual {
  const inBook = terms.lastResetLevel ?? terms.startLevel;
  if (life.trade.startDate === null) {
    if (terms.accruedReturn) throw pastWithoutStart('accrued_return');
    if (inBook !== null && !levelsAgree(inBook, life.spot)) throw pastWithoutStart('the level of a reset');
  }
  if (terms.accruedReturn) throw pastBeforeItsTime('accrued_return', 'the end of the first period', firstReset);
  if (!startsLater(life)) return { lastResetLevel: startLevelOf(life, inBook), accruedReturn: 0 };
  if (inBook !== null) warn(life, 'doubtful-term', 'The book’s reset level was not used: the trade has not started.');
  return { lastResetLevel: null, accruedReturn: 0 };
}

function afterResets(life: Life, terms: CliquetTerms, finished: number[]): Accrual {
  const { closes, gaps } = observe(life, terms.startLevel === null ? [life.start, ...finished] : finished);
  const levels = terms.startLevel === null ? closes : [startLevelOf(life, terms.startLevel), ...closes];
  const returns = levels.slice(1).map((level, index) => periodReturn(terms, levels[index], level));
  const inBook = bookAfterToday(life, terms, finished);
  const lastResetLevel = reconcile(life, {
    label: 'Last reset level',
    column: 'last_reset_level',
    inBook: inBook.lastResetLevel,
    inHistory: life.closeOn(finished[finished.length - 1]) ?? null,
  });
  const accruedReturn = reconcile(life, {
    label: `Return locked in over ${formatCount(finished.length, 'period')}`,
    column: 'accrued_return',
    inBook: inBook.accruedReturn,
    inHistory: gaps.length === 0 ? sum(returns) : null,
    agree: (book, history) => Math.abs(book - history) <= AGREEMENT_TOLERANCE,
    text: percentText,
  });
  if (lastResetLevel === null || accruedReturn === null) {
    throw missingPast(life, 'Its finished periods are not known', 'last_reset_level and accrued_return', gaps);
  }
  checkReachable(life, terms, accruedReturn, finished.length);
  return { lastResetLevel, accruedReturn };
}

function periodReturn({ localFloor, localCap }: CliquetTerms, from: number, to: number): number {
  return clip(to / from - 1, localFloor, localCap);
}

/** On a reset day a book may be cut before or after the reset. Its last reset level tells which. */
function bookAfterToday(
  life: Life,
  terms: CliquetTerms,
  finished: number[],
): Pick<CliquetTerms, 'lastResetLevel' | 'accruedReturn'> {
  if (finished.at(-1) !== life.today) return terms;
  const { lastResetLevel } = terms;
  if (lastResetLevel === null) return { lastResetLevel, accruedReturn: null };
  if (Math.abs(lastResetLevel / life.spot - 1) < 1e-5) return terms;
  const before = terms.accruedReturn ?? (finished.length === 1 ? 0 : null);
  inform(life, 'assumption', 'A period ends today: its return was added to the book’s, and today’s spot is the reset.');
  const accruedReturn = before === null ? null : before + periodReturn(terms, lastResetLevel, life.spot);
  return { lastResetLevel: life.spot, accruedReturn };
}

function checkReachable(life: Life, { localFloor, localCap }: CliquetTerms, accrued: number, periods: number): void {
  const reachable = clip(accrued, periods * (localFloor ?? -1), localCap === null ? null : periods * localCap);
  if (Math.abs(accrued - reachable) <= AGREEMENT_TOLERANCE) return;
  const limit = `${formatCount(periods, 'finished period')} can give (${percentText(reachable)})`;
  warn(life, 'doubtful-term', `accrued_return of ${percentText(accrued)} is beyond what ${limit}.`);
}
