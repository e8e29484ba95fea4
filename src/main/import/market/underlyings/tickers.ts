import { headerKey } from '../../table/header.ts';
import { type SheetCell, textOf } from '../../table/sheet.ts';

const SECURITY_KIND = /\s+(?:index|equity)$/i;
/** SPY.US, AAPL.O, 510050.SH, "SPY US", SPY-US, US.SPY, NASDAQ:AAPL. BRK.A and BRK.B are share classes. */
const VENUE =
  /(?<=\w)(?:\.(?![ABC]$)[A-Z]{1,4}| [A-Z]{2}|:[A-Z]{2}|-(?:US|CA|GB|DE|FR|CH|JP|HK|CN))$|^[A-Z]{2,8}:(?=\w{3})/;

/** ^SPX, .SPX, $SPX and "SPX Index" are one name. Two listings of one share are two. */
export function tickerKey(cell: SheetCell): string {
  return headerKey(textOf(cell).replace(SECURITY_KIND, ''));
}

function keyWithoutVenue(cell: SheetCell): string {
  const name = textOf(cell).replace(SECURITY_KIND, '').toUpperCase();
  return headerKey(name.replace(/^(?:US|HK|SH|SZ)\.(?=\w)/, '').replace(VENUE, ''));
}

/** Also where one of the two names the exchange and the other does not. */
export function isSameTicker(first: SheetCell, second: SheetCell): boolean {
  const [firstKey, secondKey] = [tickerKey(first), tickerKey(second)];
  return (
    firstKey !== '' &&
    (firstKey === secondKey || keyWithoutVenue(first) === secondKey || keyWithoutVenue(second) === firstKey)
  );
}

/** The name that is spelled the same, or else the only one that differs by an exchange. */
export function findTicker(names: readonly string[], wanted: SheetCell): string | undefined {
  const alike = names.filter((name) => isSameTicker(name, wanted));
  return alike.find((name) => tickerKey(name) === tickerKey(wanted)) ?? (alike.length === 1 ? alike[0] : undefined);
}
