import { defineProduct } from '../../product.ts';
import { lastPaydayOf } from './dates.ts';
import { noteRule } from './payoff.ts';
import { resolveNote } from './resolve.ts';
import { describeNote, fields, problemWithNote } from './terms.ts';

const KINDS = [
  'autocall',
  'autocallable',
  'phoenix',
  'athena',
  'express',
  'snowball',
  'step down',
  'reverse convertible',
];

export const autocall = defineProduct({
  id: 'autocall',
  label: 'Autocallable note',
  spellings: [
    ...KINDS.flatMap((kind) => [kind, `${kind} note`, `${kind} certificate`]),
    ...['barrier reverse convertible', 'brc', 'rc', 'aktienanleihe', 'express zertifikat'],
  ],
  unit: 'notional',
  family: 'note',
  takesBasket: true,
  help: 'Pays coupons and repays early when the underlying is high enough, and loses with it after a knock-in.',
  fields,
  problemWith: problemWithNote,
  describe: describeNote,
  lastPayday: lastPaydayOf,
  resolve: resolveNote,
  contract: noteRule,
});
