import { formatFixed, formatSome } from '../../../../common/format.ts';
import { InputError } from '../../../../engine/errors.ts';
import { correlationFactor, type Matrix, nearestCorrelation } from '../../../../engine/math/correlation-matrix.ts';
import { dot } from '../../../../engine/math/statistics.ts';
import { placeOf } from '../../table/sheet.ts';
import type { TableReading } from '../table.ts';
import type { RecordContents } from './record.ts';

type Correlation = RecordContents['correlations'];
type Links = Map<string, Map<string, number>>;

/** If the repair moves an entry by more than this, the file is wrong and not merely rounded or pieced together. */
const LARGEST_REPAIR = 0.1;
/** The repair of more names than this takes many seconds. */
const MOST_NAMES_REPAIRED = 40;
const ROUNDING = 1e-6;

/** Notes correlations that cannot all hold at once, and refuses those that are far from any that can. */
export function checkMatrices({ table, note }: TableReading, correlations: readonly Correlation[]): void {
  for (const [date, ofDay] of Map.groupBy(correlations, (each) => each.date)) {
    const links = linksOf(ofDay);
    for (const names of completeSets(links)) {
      const matrix = names.map((row) => names.map((column) => links.get(row)?.get(column) ?? 1));
      if (isValid(matrix)) continue;
      const invalid =
        `${placeOf(table.sheet)}${date ? `, ${date}` : ''}: the correlations of ${formatSome(names, 5)} cannot all ` +
        'hold at once (their matrix is not positive semi-definite).';
      const repaired = "A run repairs each basket's own matrix, and says so.";
      if (names.length > MOST_NAMES_REPAIRED) {
        note('invalid-correlations', 'warning', `${invalid} ${repaired}`);
        continue;
      }
      const { row, column, from, to } = largestMove(matrix, nearestCorrelation(matrix));
      const move =
        `The nearest valid matrix moves ${names[row]} and ${names[column]} by ${formatFixed(Math.abs(to - from), 4)}, ` +
        `from ${from} to ${formatFixed(to, 4)}`;
      if (Math.abs(to - from) > LARGEST_REPAIR)
        throw new InputError(`${invalid} ${move}. More than ${LARGEST_REPAIR} is not repaired: correct the file.`);
      note('invalid-correlations', 'warning', `${invalid} ${move}, and no pair by more. ${repaired}`);
    }
  }
}

function linksOf(correlations: readonly Correlation[]): Links {
  const links: Links = new Map();
  const link = (one: string, other: string, correlation: number): Links =>
    links.set(one.toUpperCase(), (links.get(one.toUpperCase()) ?? new Map()).set(other.toUpperCase(), correlation));
  for (const { first, second, correlation } of correlations) {
    link(first, second, correlation);
    link(second, first, correlation);
  }
  return links;
}

/** A list need not give every pair. These sets of three names or more have all theirs, and each pair is tried in one. */
function completeSets(links: Links): string[][] {
  const sets: Set<string>[] = [];
  for (const [name, partners] of links) {
    const own = sets.filter((set) => set.has(name));
    for (const partner of partners.keys()) {
      if (own.some((set) => set.has(partner))) continue;
      const members = [name, partner];
      for (const other of partners.keys()) {
        if (members.every((member) => links.get(member)?.has(other))) members.push(other);
      }
      own.push(new Set(members));
      sets.push(new Set(members));
    }
  }
  return sets.filter((set) => set.size > 2).map((set) => [...set]);
}

/** Only a valid matrix is the square of its factor. */
function isValid(matrix: Matrix): boolean {
  const factor = correlationFactor(matrix);
  return matrix.every((own, row) =>
    own.slice(0, row).every((value, column) => Math.abs(dot(factor[column], factor[row]) - value) < ROUNDING),
  );
}

function largestMove(matrix: Matrix, repaired: Matrix): { row: number; column: number; from: number; to: number } {
  const moves = matrix.flatMap((own, row) =>
    own.map((from, column) => ({ row, column, from, to: repaired[row][column] })),
  );
  return moves.reduce((most, move) => (Math.abs(move.to - move.from) > Math.abs(most.to - most.from) ? move : most));
}
