import { InputError } from '../../../../engine/errors.ts';
import { pairNamed } from '../../../../engine/market/currencies.ts';
import { placeOf } from '../../table/sheet.ts';
import type { Recognised } from '../layouts/recognise.ts';
import type { MarketContents } from '../reading.ts';
import { pairInTitle } from '../records/fx-vols.ts';
import { partsByColumn, partsByUnderlying } from '../underlyings/table-parts.ts';
import { readLevels } from './series.ts';

/** Closes of currency pairs are kept under the pair's name, whichever underlying the import is of. */
export function readFxCloses(reading: Recognised): Pick<MarketContents, 'series' | 'rejected'> {
  const { table, source } = reading;
  const isByColumn = table.columns.some(({ underlyingLabel }) => underlyingLabel);
  const { parts, unnamed } = isByColumn ? partsByUnderlying(table, []) : partsByColumn(table, 'pair');
  const all = (parts.length > 0 ? parts : [{ name: pairInTitle(table) ?? '', table }]).map(({ name, table: own }) => {
    const underlying = pairNamed(name);
    if (!underlying) throw new InputError(`${placeOf(table.sheet)}: "${name}" is not a currency pair, such as EURUSD.`);
    return { underlying, ...readLevels({ ...reading, table: own }) };
  });
  return {
    series: all.map(({ underlying, levels }) => ({ kind: 'closes', source, underlying, rows: levels })),
    rejected: [unnamed, ...all.map(({ rejected }) => rejected)].flat(),
  };
}
