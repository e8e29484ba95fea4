import { median } from '../../../../engine/math/statistics.ts';
import { dateReadings, looksLikeDate } from '../../table/dates.ts';
import { HEADER_SEARCH_ROWS, headerWords } from '../../table/header.ts';
import { isPercent, looksLikeNumber } from '../../table/numbers.ts';
import { placeOf, type SheetCell, textOf } from '../../table/sheet.ts';
import { nameColumns } from '../columns/named-columns.ts';
import type { FieldId } from '../columns/roles.ts';
import { roleNamed } from '../columns/vocabulary.ts';
import { looksLikeTerm } from '../dates/expiries.ts';
import { parseContractMonth, parseTenor } from '../dates/terms.ts';
import { askWhich } from '../questions.ts';
import { areDeltas, looksLikeDelta, speaksOfDeltas, withMirroredSides } from '../quotes/deltas.ts';
import { looksLikeStrike } from '../quotes/strikes.ts';
import { cellsOf, type DataColumn, type DataTable, leniently, mostly, sampleOf } from '../table.ts';
import type { Layout, LayoutInput } from './layout.ts';
import { namesRates } from './tenor-labels.ts';

const TIME_FIELDS: FieldId[] = ['expiry', 'days', 'months', 'years'];
const STRIKE_FIELDS: FieldId[] = ['strike', 'moneyness'];
const AXIS_FIELDS = [...TIME_FIELDS, ...STRIKE_FIELDS];
const CARRY_FIELDS: FieldId[] = ['forward', 'rate', 'discount', 'dividend-yield'];
const OTHER_FIELDS: FieldId[] = [
  ...CARRY_FIELDS,
  'date',
  'spot',
  'underlying',
  'currency',
  'synthetic',
  'option-type',
  'quote-side',
];

export const matrix: Layout = {
  id: 'matrix',
  label: 'a matrix of expiries and strikes',
  kind: 'quotes',
  isMappable: false,
  recognise: (input) => {
    for (let row = 0; row < Math.min(input.sheet.rows.length - 1, HEADER_SEARCH_ROWS); row++) {
      const across = labelsIn(input, row);
      const table = across && matrixUnder(input, row, across);
      if (table) return table;
    }
    return null;
  },
};

function numbersOf({ readers }: LayoutInput, cells: readonly SheetCell[]): number[] {
  return cells.map(leniently(readers.numbers(cells))).filter((value) => value !== undefined);
}

export function isLabel(cell: SheetCell): boolean {
  return looksLikeStrike(cell) || looksLikeTerm(cell) || looksLikeDelta(cell);
}

/** The columns of the labels, if this row is an axis: a run of them, in order, beside a corner. */
function labelsIn(input: LayoutInput, row: number): number[] | null {
  const { rows } = input.sheet;
  const cells = rows[row];
  const all = cells.flatMap((cell, index) => (cell !== null && isLabel(cell) ? index : []));
  // The corner may hold the quote date.
  const isCornerDated = all.length > 3 && all[0] === 0 && looksLikeDate(cells[0]) && rows[row + 1][0] !== cells[0];
  const columns = isCornerDated ? all.slice(1) : all;
  const last = columns[columns.length - 1];
  if (columns.length < 2 || last - columns[0] >= 1.3 * columns.length) return null;
  const namesAxis = (cell: SheetCell): boolean => AXIS_FIELDS.some((field) => field === roleNamed(cell)?.field);
  if (columns[0] === 0 && !cells.slice(last + 1).some(namesAxis)) return null;
  // Below a row that spans the same columns, this one is data that happens to be in order.
  const spans = (above: SheetCell[]): boolean =>
    columns.filter((index) => above[index] !== null).length > 0.8 * columns.length;
  if (rows.slice(columns.length > 3 ? 0 : Math.max(row - 1, 0), row).some(spans)) return null;
  const labels = columns.map((index) => cells[index]);
  const isMirrored = withMirroredSides(labels).some((label, at) => label !== labels[at]);
  if (labels.every(looksLikeTerm) || areDeltas(labels, false)) return columns;
  if (isMirrored && saysDeltas(input, row)) return columns;
  if (labels.some(looksLikeDate)) return null;
  const values = numbersOf(input, labels);
  const directions = new Set(values.slice(1).map((value, at) => Math.sign(value - values[at])));
  return directions.size <= 1 && !directions.has(0) ? columns : null;
}

function matrixUnder(input: LayoutInput, headerRow: number, across: readonly number[]): DataTable | null {
  const { sheet } = input;
  const header = sheet.rows[headerRow];
  const named = nameColumns(
    sheet,
    headerRow,
    across.map((index) => ({ index, field: 'vol' })),
  );
  if (
    !mostly(
      across.flatMap((index) => sampleOf(named, index)),
      looksLikeNumber,
    )
  )
    return null;
  const leading = header.slice(0, across[0]).map((_, index) => index);
  const isAxis = (index: number): boolean => mostly(sampleOf(named, index), isLabel);
  const axisOf = (fields: FieldId[]): DataColumn | undefined =>
    fields.flatMap((field) => named.columns.filter((column) => column.field === field && isAxis(column.index)))[0];
  const down = axisOf(AXIS_FIELDS)?.index ?? leading.find(isAxis);
  if (down === undefined) return null;
  const labels = across.map((index) => header[index]);
  const downField = named.columns.find(({ index }) => index === down)?.field;
  const deltas = edgeOfDeltas(input, named, labels, { index: down, field: downField ?? 'strike' });
  // Dates against tenors, bare or not, are a history of curves.
  if (downField === 'date' && namesRates(named)) return null;
  if (downField === 'date' && !deltas) checkAreStrikes(input, labels);
  if (
    !deltas &&
    mostly(labels, looksLikeTerm) &&
    (downField === 'date' || mostly(sampleOf(named, down), looksLikeTerm))
  )
    return null;
  const inRows = deltas ? deltas === 'across' : hasExpiriesInRows(input, header[down], labels, sampleOf(named, down));
  const ownFields = inRows ? TIME_FIELDS : STRIKE_FIELDS;
  const others = named.columns.filter(({ index, field }) => index !== down && OTHER_FIELDS.includes(field));
  const axis: DataColumn = {
    index: down,
    field: downField && ownFields.includes(downField) ? downField : ownFields[0],
  };
  const label = inRows ? 'strikeLabel' : 'expiryLabel';
  const written = deltas === 'across' ? withMirroredSides(labels) : labels;
  const vols = across.map((index, at): DataColumn => ({ index, field: 'vol', [label]: written[at] }));
  const table = { ...named, columns: [axis, ...others, ...vols], figuresUnnamed: true, isByDelta: deltas !== null };
  return inRows ? withStrikeRow(input, table, axis, vols) : withExpiryRows(input, table, axis, leading);
}

/** Strikes stay within a few times of each other. Beside dates, numbers that run from months to years may be tenors. */
function checkAreStrikes(input: LayoutInput, labels: readonly SheetCell[]): void {
  const values = labels.every(looksLikeNumber) && !labels.some(isPercent) ? numbersOf(input, labels) : [];
  if (
    input.options.kind ||
    values.length === 0 ||
    Math.min(...values) > 1 ||
    Math.max(...values) < 4 * Math.min(...values)
  )
    return;
  const text = `${placeOf(input.sheet)}: the numbers above the dates could be a curve's tenors or strikes. What does it hold?`;
  throw askWhich('kind', text, ['curve', 'quotes']);
}

/** Which edge, if either, is of deltas. "25D" is a delta where the other edge has the expiries, and else a tenor. */
function edgeOfDeltas(
  input: LayoutInput,
  table: DataTable,
  across: SheetCell[],
  down: DataColumn,
): 'across' | 'down' | null {
  const isSaid = saysDeltas(input, table.headerRow);
  const cells = sampleOf(table, down.index);
  const areShort = (labels: SheetCell[]): boolean => labels.every((label) => /^(?:\d+ ?d|atmf?)$/i.test(textOf(label)));
  const hasExpiries = TIME_FIELDS.includes(down.field) || mostly(cells, parseTenor);
  if (areDeltas(across, isSaid || (areShort(across) && hasExpiries)) && !(areShort(across) && areDeltas(cells, false)))
    return 'across';
  return areDeltas(cells, isSaid || (areShort(cells) && mostly(across, parseTenor))) ? 'down' : null;
}

function saysDeltas({ sheet, options }: LayoutInput, headerRow: number): boolean {
  const texts = [...sheet.rows.slice(0, headerRow + 1).flat(), sheet.name, sheet.file];
  return speaksOfDeltas(options, texts.map(headerWords).join(' '));
}

function hasExpiriesInRows(input: LayoutInput, corner: SheetCell, across: SheetCell[], down: SheetCell[]): boolean {
  if (input.options.expiriesIn) return input.options.expiriesIn === 'rows';
  const isDated = (cells: SheetCell[]): boolean =>
    mostly(cells, looksLikeTerm) ||
    (mostly(cells, (cell) => dateReadings(cell) ?? parseContractMonth(cell)) &&
      cells.some((cell) => Number(cell) % 5 > 0));
  if (isDated(down) !== isDated(across)) return isDated(down);
  if (mostly(down, isPercent) !== mostly(across, isPercent)) return mostly(across, isPercent);
  const names = textOf(corner)
    .split(/[\\/|]| vs\.? /)
    .map((part) => roleNamed(part.trim())?.field);
  const saysRows =
    names[0] && TIME_FIELDS.includes(names[0])
      ? true
      : names[0] && STRIKE_FIELDS.includes(names[0])
        ? false
        : undefined;
  // Expiries run from days to years; strikes stay within a few times of each other.
  const [downIsTime, acrossIsTime] = [down, across].map((cells) => {
    const values = numbersOf(input, cells);
    return Math.min(...values) <= 400 && Math.max(...values) / Math.min(...values) >= 6;
  });
  const inRows = downIsTime === acrossIsTime || textOf(corner).includes('\\') ? saysRows : downIsTime;
  if (inRows !== undefined) return inRows;
  if (downIsTime !== acrossIsTime) return downIsTime;
  throw askWhich(
    'expiriesIn',
    `${placeOf(input.sheet)}: both edges of the matrix are bare numbers. Where are the expiries?`,
  );
}

/** The spot, if one list is the other's percentages of it. */
function spotBetween(
  input: LayoutInput,
  first: readonly SheetCell[],
  second: readonly SheetCell[],
): number | undefined {
  const [shares, levels] = (mostly(first, isPercent) ? [first, second] : [second, first]).map((cells) =>
    numbersOf(input, cells),
  );
  if (!(mostly(first, isPercent) || mostly(second, isPercent)) || shares.length !== levels.length) return undefined;
  const spots = levels.map((level, at) => level / shares[at]);
  const spot = spots[shares.indexOf(1)] ?? Number(median(spots).toPrecision(6));
  return spots.every((each) => Math.abs(each / spot - 1) < 0.002) ? spot : undefined;
}

/** A second header row may give the strikes that the percentages stand for, or the reverse. */
function withStrikeRow(input: LayoutInput, table: DataTable, axis: DataColumn, vols: readonly DataColumn[]): DataTable {
  const [second, ...rows] = table.rows;
  if (!second || table.isByDelta || isLabel(second.cells[axis.index])) return table;
  const [labels, below] = [
    vols.map(({ strikeLabel }) => strikeLabel ?? null),
    vols.map(({ index }) => second.cells[index]),
  ];
  const spot = spotBetween(input, labels, below);
  if (spot === undefined) return table;
  const levels = mostly(labels, isPercent) ? below : labels;
  const columns = table.columns.map((column) =>
    vols.includes(column) ? { ...column, strikeLabel: levels[vols.indexOf(column)] } : column,
  );
  return { ...table, rows, columns, spot };
}

/** The same matrix on its side: rows of forwards or rates, and perhaps the strikes beside their percentages. */
function withExpiryRows(input: LayoutInput, table: DataTable, axis: DataColumn, leading: readonly number[]): DataTable {
  const fieldOf = (cells: readonly SheetCell[]): FieldId | undefined =>
    leading
      .map((index) => roleNamed(cells[index])?.field)
      .find((field) => field && [...CARRY_FIELDS, ...TIME_FIELDS].includes(field));
  const expiryRows = table.rows.flatMap(({ cells }) => {
    const field = fieldOf(cells);
    return field ? { field, cells } : [];
  });
  const body = { ...table, expiryRows, rows: table.rows.filter(({ cells }) => !fieldOf(cells)) };
  for (const index of leading.filter((other) => other !== axis.index)) {
    const spot = spotBetween(input, cellsOf(body, axis), cellsOf(body, { index }));
    if (spot === undefined) continue;
    const levels: DataColumn = { index: mostly(cellsOf(body, axis), isPercent) ? index : axis.index, field: 'strike' };
    return { ...body, spot, columns: body.columns.map((column) => (column === axis ? levels : column)) };
  }
  return body;
}
