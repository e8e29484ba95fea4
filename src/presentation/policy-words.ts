// What the settings added since release 0.1.0 mean, for the Policy screen, the offer of new defaults and the terminal's help.
import { formatMoney } from '../common/format.ts';
import type { Basis, Policy } from '../engine/risk/policy/policy.ts';

export const BASIS_CHOICES: Record<Basis, { label: string; description: string }> = {
  market: {
    label: 'Market basis',
    description:
      'Marks are judged on prices anchored to the quotes, widened by their bid and ask. A model’s miss on the vanillas ' +
      'is taken out, so a range is what the market leaves open.',
  },
  fitted: {
    label: 'Fitted basis',
    description:
      'Marks are judged on each model’s own price, as fitted. A range then holds the models’ fit errors too, even for ' +
      'a listed option.',
  },
};

/** By the setting's path. */
export const SETTING_MEANINGS = {
  basis: 'What verdicts and reserves rest on: prices anchored to the market’s quotes, or prices as fitted.',
  'calibration.models': 'The models of the grid. Local vol and the Heston LSV models reprice the market surface.',
  'admission.fade':
    'On the market basis a model past the limit counts in part, and not at all once past it by this share of it.',
  'alerts.leanShare': 'The least share of a desk’s or trader’s marks that must lean one way to raise the alert.',
  'anchoring.always':
    'On the fitted basis, anchored prices are shown too. They change no verdict, and a run takes longer.',
  'anchoring.halfSpread': 'Half the bid-ask spread in vol, for quotes that have no bid and ask.',
  'anchoring.fullSample':
    'Anchoring weighs a cell’s paths. The cell counts in full while this share of them stays effective.',
  'anchoring.leastSample': 'With a smaller share it is left out. Between the two it counts in part.',
  exclusions: 'Models that are left out for some products. They are still priced and shown, with the reason.',
  'prudence.bookedReserves':
    'Reserves for model risk that the accounts hold already. They are deducted from it, down to zero, and never from ' +
    'price uncertainty.',
  'thresholds.margin': 'Of the independent price. A narrower range raises no model or calibration alert.',
  'noteThresholds.tolerance': 'Of the notional. A note’s mark further outside its range is a breach.',
  'noteThresholds.margin': 'Of the notional. A narrower range raises no model or calibration alert.',
  'swapThresholds.tolerance': 'In vol. A swap’s mark further outside its range is a breach.',
  'swapThresholds.margin': 'In vol. A narrower range raises no model or calibration alert.',
  'baskets.models':
    'Each basket needs paths of its own, so it is priced in only these of the grid’s models. None: in all.',
  'baskets.functionals': 'A basket is priced under only these of the grid’s functionals. None: under all.',
  'baskets.correlationShift': 'To either side, for the range and the reserve, where a file gives no low and high.',
  'baskets.largestRepair': 'A basket is unpriced if a correlation must move by more to make its matrix valid.',
  'alerts.externalAge': 'In trading days. An older outside price is shown, and gives no verdict.',
  'signOff.uncheckedAmount':
    'An unchecked trade that is marked at more than this, or whose value is not known, needs a decision. None: no such trade does.',
  'signOff.strict':
    'The command line refuses to prepare a run while such a trade has no decision. Otherwise it warns; the app always asks.',
  referenceCell: 'The cell that gives the independent price wherever it counts in full, in place of the middle.',
};

export function meaningOf(path: string): string | null {
  return new Map(Object.entries(SETTING_MEANINGS)).get(path) ?? null;
}

/** A setting's text as the terminal takes it, put for reading. A list of names can then be broken between lines. */
export function readableSetting(path: string, text: string): string {
  if (!text.startsWith('[')) return text.replace(/,(?! )/g, ', ');
  if (path === 'exclusions') {
    const exclusions: Policy['exclusions'] = JSON.parse(text);
    return exclusions
      .map(({ models, products, reason }) => `${models.join(', ')} for ${products.join(', ')} (“${reason}”)`)
      .join('; ');
  }
  if (path !== 'prudence.bookedReserves') return text;
  const booked: Policy['prudence']['bookedReserves'] = JSON.parse(text);
  return booked.map(({ amount, currency }) => formatMoney(amount, currency)).join('; ');
}
