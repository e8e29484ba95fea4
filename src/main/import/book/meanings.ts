import { InputError } from '../../../engine/errors.ts';
import type { Field, FieldDescription } from '../../../engine/products/field.ts';
import { products } from '../../../engine/products/index.ts';
import { headerKey } from '../table/header.ts';

/** What a column of a book can hold. Aliases are in order of preference. */
export interface Meaning extends Pick<FieldDescription, 'column' | 'label' | 'aliases'> {
  /** Headings that usually mean this. They are taken only where nothing surer is, and the user is told. */
  guesses?: string;
}

/** The meaning that a user gives to a column to have it left out. */
export const IGNORED = 'ignore';
/** The meaning of a column that says nothing of a payoff, and is shown beside its trade. */
export const CARRIED = 'carry';
export const FREQUENCY = 'frequency';
export const ANNUAL_COUPON = 'annual_coupon';

function meaning(column: string, label: string, aliases: string, guesses?: string): Meaning {
  return { column, label, aliases, guesses };
}

const TRADE_MEANINGS = [
  meaning(
    'trade_id',
    'Trade id',
    'trade ref, trade reference, trade number, trade no, trade nr, trade num, deal id, deal ref, deal number, deal no, ' +
      'id, trade, deal, ticket, ticket id, ticket no, position id, reference, ref, contract id, trn, geschaft, ' +
      'geschaftsnummer, geschaft nr, geschaftsnr, contract number, ticket number',
    'name, trade name, no, number',
  ),
  meaning(
    'underlying',
    'Underlying',
    'underlier, underlyer, underlying name, underlying ticker, underlying symbol, underlying asset, underlying index, ' +
      'underlyings, underlying id, undl, und, ul, ticker, symbol, index, asset, basiswert, sous jacent, ' +
      'underlying instrument, underlying ric, reference asset, reference index',
  ),
  meaning(
    'currency',
    'Currency',
    'ccy, cur, curr, crncy, trade currency, trade ccy, deal currency, currency code, wahrung, devise',
  ),
  meaning(
    'desk',
    'Desk',
    'desk name, trading desk, book, trading book, portfolio, business unit, handelsbuch, buch, portefeuille',
  ),
  meaning('trader', 'Trader', 'trader name, trader id, trader init, dealer, owner, handler'),
  meaning(
    'product',
    'Product',
    'product type, product name, instrument type, payoff type, trade type, deal type, structure, typology, produkt, produit, ' +
      'produkttyp, produktart',
  ),
  meaning(
    'start_date',
    'Start date',
    'start, strike date, initial fixing date, strike set date, effective date, effective, inception date, inception, ' +
      'start dt, begin date, startdatum, beginn, ' +
      'initial date, initial valuation date',
    'trade date, deal date, issue date, handelstag, abschlussdatum',
  ),
  meaning(
    'maturity_date',
    'Maturity date',
    'expiry date, expiration date, expiry, expiration, maturity, exp date, expiry dt, mat date, maturity dt, expires, ' +
      'exp, mat, final fixing date, exercise date, end date, end, falligkeit, verfall, echeance, ' +
      'final date, final valuation date, final observation date, termination date',
  ),
  meaning(
    'quantity',
    'Quantity',
    'qty, units, number of options, no of options, number of units, position size, position, pos, size, contracts, ' +
      'lots, anzahl, stuck, menge, quantite, ' +
      'number options, number of contracts',
    'amount, volume',
  ),
  meaning(
    'mark',
    'Mark (one unit)',
    'trader mark, traders mark, desk mark, fo mark, mark price, unit mark, mark per unit, trader price, desk price, ' +
      'fo price, front office price, mtm price, marked price, unit price, price per unit, unit value, mark px, ' +
      'unit mtm, unit pv, mtm per unit, pv per unit, value per unit, price per option, bewertungskurs, prix unitaire',
    'mtm, mark to market, price, px, book price, market price, fair value, pv, npv, valuation, value, preis, kurs, ' +
      'prix, model price, theo, theo price, mid, mid price, clean price, current price, mtm value, m2m, marktwert, barwert',
  ),
  meaning(
    'mark_date',
    'Mark date',
    'marked on, mark dt, mtm date, price date, pricing date, valuation date, val date, as of date, as of, cob date, cob, last marked',
    'date, business date',
  ),
  meaning(
    'side',
    'Buy or sell',
    'buy sell, bs, buy or sell, long short, ls, bought sold, position type, way, kauf verkauf, k v, sens',
  ),
  meaning(
    'notional',
    'Notional',
    'nominal, notional amount, nominal amount, principal, vega notional, vega amount, nennwert',
  ),
  meaning('multiplier', 'Units a contract', 'contract size, contract multiplier, lot size, point value'),
  meaning(
    'position_value',
    'Mark (whole position)',
    'market value, market val, position val, mv, total value, total mark, position mtm, total mtm, mtm total, total pv, total mv, position pv, book value',
  ),
  meaning(
    FREQUENCY,
    'Frequency (any product)',
    'freq, obs freq, observation frequency, observation, obs, periodicity, sampling, sampling frequency, schedule frequency, frequenz, beobachtung, frequence',
  ),
  meaning(
    ANNUAL_COUPON,
    'Coupon a year',
    'coupon pa, coupon per annum, coupon annual, annualised coupon, coupon rate pa',
  ),
  meaning('exercise', 'Exercise style', 'exercise style, exercise type, ex style, early exercise'),
  meaning('underlying_currency', 'Currency of the underlying', 'underlying ccy, asset currency, asset ccy, index ccy'),
  meaning(
    'payment_currency',
    'Currency paid',
    'payment ccy, payout currency, payout ccy, payoff currency, settlement currency, settlement ccy, settle ccy',
  ),
];

const FIELDS_BY_COLUMN = Map.groupBy(
  new Set(products.all.flatMap((product) => Object.values(product.fields))),
  ({ column }) => column,
);

/** Products may share a column, each with a kind, a default and a meaning of its own. */
export function fieldsOfColumn(column: string): Field[] {
  return FIELDS_BY_COLUMN.get(column) ?? [];
}

/** A field for each column: that of the first product to use it, with the headings that any of them knows. */
export const TERM_FIELDS = [...FIELDS_BY_COLUMN.values()].map(
  (fields): Field => ({ ...fields[0], aliases: [...new Set(fields.map(({ aliases }) => aliases))].join(', ') }),
);

export const MEANINGS: readonly Meaning[] = [...TRADE_MEANINGS, ...TERM_FIELDS];

/** Terms that an export may spread over a column for each underlying. */
export const LISTED_MEANINGS = ['underlying', 'start_level', 'weights'];

/** A column by its name, or by its label on screen. */
export function columnNamed(name: string): string {
  const found = MEANINGS.find(({ column, label }) =>
    [column, label].some((each) => headerKey(each) === headerKey(name)),
  );
  if (!found) throw new InputError(`A book has no column "${name}".`);
  return found.column;
}
