import type { Book, RejectedTrade, TradeCells } from '../../products/book.ts';
import { products } from '../../products/index.ts';
import { namesIn, underlyingText } from '../../products/joint-terms.ts';
import { describeTrade, marketNeedsOf, type Trade } from '../../products/trade.ts';
import type { TradeFacts } from '../assessment.ts';
import { withCurrencies } from '../policy/currencies.ts';
import { paymentCurrencyOf } from '../pricing/groups.ts';
import type { RunInputs } from '../run.ts';

export function sameName(one: string, other: string): boolean {
  return one.toUpperCase() === other.toUpperCase();
}

/** The indices of the book's trades that need an underlying. */
export function tradesOn({ trades }: Book, underlying: string): number[] {
  return [...trades.keys()].filter((index) =>
    marketNeedsOf(trades[index]).underlyings.some((needed) => sameName(needed, underlying)),
  );
}

/** The book's trades, then its rejected rows. An underlying is spelt as its market data spells it. */
export function factsOf({ book, markets }: RunInputs): TradeFacts[] {
  const byName = new Map(markets.map((market) => [market.underlying.toUpperCase(), market]));
  const inMarketTerms = (facts: TradeFacts): TradeFacts => {
    const names = namesIn(facts.underlying);
    const own = names.map((name) => byName.get(name.toUpperCase()));
    const underlying = underlyingText(names.map((name, at) => own[at]?.underlying ?? name));
    return {
      ...facts,
      underlying,
      currency: paymentCurrencyOf(
        facts,
        own.flatMap((each) => each ?? []),
      ),
    };
  };
  return withCurrencies([...book.trades.map(factsOfTrade), ...book.rejected.map(factsOfRow)].map(inMarketTerms));
}

function factsOfTrade(trade: Trade): TradeFacts {
  const { terms: _terms, ...header } = trade;
  return { ...header, description: describeTrade(trade) };
}

/** Only in the spelling that the reader gives a figure which it could read: the row's own may be what is wrong. */
function figureIn(text: string | undefined): number | null {
  const figure = Number(text);
  return Number.isFinite(figure) && String(figure) === text ? figure : null;
}

/** The reader keeps a percentage as written where it does not know the product, whose quantity is then a notional. */
function markIn({ mark, product = '' }: TradeCells): number | null {
  const isPercent = !products.has(product) && /^-?\d+(?:\.\d+)? ?%$/.test(mark ?? '');
  return isPercent ? Number(`${Number.parseFloat(mark)}e-2`) || 0 : figureIn(mark);
}

export function factsOfRow({ id, file, row, cells }: RejectedTrade): TradeFacts {
  return {
    id,
    underlying: cells.underlying ?? '',
    currency: cells.currency || null,
    desk: cells.desk || null,
    trader: cells.trader || null,
    product: cells.product ?? '',
    description: `Row ${row} of ${file}`,
    startDate: null,
    maturityDate: null,
    quantity: figureIn(cells.quantity),
    mark: markIn(cells),
    markDate: null,
  };
}
