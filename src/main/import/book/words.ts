import { headerKey } from '../table/header.ts';
import type { SheetCell } from '../table/sheet.ts';

function lookUp<Value>(...groups: [Value, string][]): (cell: SheetCell) => Value | undefined {
  const values = new Map(groups.flatMap(([value, words]) => words.split(' ').map((word) => [word, value])));
  // A sign would be lost with the punctuation.
  return (cell) => values.get(/^[+-]/.test(String(cell)) ? String(cell) : headerKey(cell));
}

export const flagNamed = lookUp(
  [true, 'yes y true t 1 x ja wahr oui vrai hit touched breached triggered knocked knockedout knockedin ko ki dead'],
  [
    false,
    'no n false f 0 nein falsch non faux nothit unhit untouched notbreached nottouched nottriggered live alive intact notknocked',
  ],
);

export const sideNamed = lookUp(
  [1, 'buy b bought long l purchase kauf k achat webuy bankbuys 1 +1 +'],
  [-1, 'sell s sold short sale written verkauf v vente wesell banksells -1'],
);

export const isEarlyExercise = lookUp(
  [true, 'american am amer a us bermudan bermuda berm b yes y true'],
  [false, 'european euro eur eu e no n false atexpiry'],
);
