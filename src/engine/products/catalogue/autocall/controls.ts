import { holding } from '../../../payoff/claims.ts';
import { forwardStartControls, optionOn } from '../../../payoff/controls.ts';
import type { Control, PayoffScope } from '../../../payoff/payoff.ts';
import { type NoteContract, onFirstCall } from './contract.ts';

export function controlsOf(contract: NoteContract, scope: PayoffScope): Control[] {
  const sold = shareSoldOnCall(contract, scope);
  if (contract.start > 0) return [sold, ...forwardStartControls(scope, contract).slice(1)];
  return [sold, putAtExpiry(contract, scope), ...couponDigitals(contract, scope)];
}

/** The holder is much like the owner of a share that is sold at the call. No rule of selling changes its mean. */
function shareSoldOnCall(contract: NoteContract, scope: PayoffScope): Control {
  const { paths } = scope;
  const row = onFirstCall(contract, scope, ({ time }) => paths.martingale(time), paths.martingale(contract.maturity));
  return { row, mean: { constant: 1, holdings: [] } };
}

/** The put as if its barrier were watched only at maturity, and no call could end it. */
function putAtExpiry({ strike, barrier, maturity }: NoteContract, scope: PayoffScope): Control {
  const { rows, paths, spot } = scope;
  const level = Math.min(barrier ?? strike, strike) / spot;
  const put = optionOn(scope, paths.spot(maturity), 'put', strike / spot);
  const holdings = [
    holding(1, 'european', maturity, 'put', level),
    holding(strike / spot - level, 'digital', maturity, 'put', level),
  ];
  return {
    row: rows.choose(paths.logSpot(maturity), -1, Math.log(level), put, rows.constant(0)),
    mean: { constant: 0, holdings },
  };
}

/** Each date costs a transform in every cell, so a few stand for the rest. */
const MOST_DIGITALS = 6;

/** The number of observations that miss their coupon, as if no call could end them. */
function couponDigitals({ observations }: NoteContract, { rows, paths, spot }: PayoffScope): Control[] {
  const conditional = observations.flatMap(({ time, couponLevel }) =>
    couponLevel ? [{ time, level: couponLevel / spot }] : [],
  );
  const stride = Math.ceil(conditional.length / MOST_DIGITALS);
  const chosen = conditional.filter((_, at) => (conditional.length - 1 - at) % stride === 0);
  if (chosen.length === 0) return [];
  const row = chosen
    .map(({ time, level }) => rows.choose(paths.logSpot(time), -1, Math.log(level), rows.constant(1), rows.constant(0)))
    .reduce((left, right) => rows.add(left, right));
  return [
    {
      row,
      mean: { constant: 0, holdings: chosen.map(({ time, level }) => holding(1, 'digital', time, 'put', level)) },
    },
  ];
}
