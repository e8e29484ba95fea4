// What a study found, in a few sentences. Each restates figures that its tables hold.
import { formatCount, formatPercent, formatSome } from '../../../common/format.ts';
import { strategies } from '../../hedging/strategies.ts';
import { mean } from '../../math/statistics.ts';
import type { BackTestedTrade } from '../back-test.ts';
import { across, over, present } from '../figures.ts';
import type { Figure, FindingsPart, StudyTable, TableRow } from '../findings.ts';
import type { NamedCell, StudyData } from '../study-data.ts';
import { hedgingErrors, rootMeanSquare } from './hedging.ts';
import { deviationByDay } from './risk.ts';

const CRITERIA = {
  fit: 'The closest fit',
  outOfSample: 'The best out of sample',
  stability: 'The steadiest parameters',
};

export function conclusionOf(data: StudyData, trades: readonly BackTestedTrade[], parts: FindingsPart[]): string[] {
  const tables = parts.flatMap(({ findings }) => findings.filter((finding) => finding.kind === 'table'));
  const jumps = tables.find(({ columns }) => columns.some(({ key }) => key === 'onMarkedDays'));
  const ranking = tables.find(({ id }) => id === 'ranking');
  return [
    bestHedge(data, trades),
    jumps && onMarkedDays(jumps),
    disagreement(data),
    ranking && bestCells(ranking),
  ].flatMap((sentence) => sentence || []);
}

/** Those that have a figure, the smallest first. */
function ordered<Item extends { figure: Figure }>(items: Item[]): (Item & { figure: number })[] {
  return items
    .flatMap((item) => (item.figure === null ? [] : { ...item, figure: item.figure }))
    .sort((a, b) => a.figure - b.figure);
}

function bestHedge(data: StudyData, trades: readonly BackTestedTrade[]): string | null {
  const ended = trades.filter(({ status }) => status !== 'open');
  const ways = data.cells
    .flatMap((cell) =>
      strategies.all.map(({ label }, at) => ({
        name: `${cell.label}, ${label.toLowerCase()}`,
        errors: hedgingErrors(ended, cell, at),
      })),
    )
    .filter(({ errors }) => present(errors).length > 0);
  const shared = across(
    ways.map(({ errors }) => errors),
    () => 1,
  );
  const scored = ordered(
    ways.map(({ name, errors }) => ({
      name,
      figure: over(
        errors.filter((_, at) => shared[at] !== null),
        rootMeanSquare,
      ),
    })),
  );
  if (scored.length < 2) return null;
  const [best, worst] = [scored[0], scored[scored.length - 1]];
  return (
    `The best hedge was ${best.name}, with a root mean square error of ${formatPercent(best.figure)} of the notional ` +
    `over ${formatCount(present(shared).length, 'ended trade')}. The worst was ${worst.name}, with ${formatPercent(worst.figure)}.`
  );
}

/** The table's first quantity is the error that each cell minimised. Its prices follow. */
function onMarkedDays({ rows }: StudyTable): string | null {
  const compared = (own: TableRow[]): string | null => {
    const [marked, other] = ['onMarkedDays', 'onOtherDays'].map((key) =>
      over(
        own.map((row) => (typeof row[key] === 'number' ? row[key] : null)),
        mean,
      ),
    );
    return marked === null || other === null ? null : `${formatPercent(marked, 1)} against ${formatPercent(other, 1)}`;
  };
  const isError = ({ quantity }: TableRow): boolean => quantity === rows[0].quantity;
  const errors = rows
    .filter((row) => isError(row) && compared([row]))
    .map((row) => `${compared([row])} for ${row.cell}`);
  if (errors.length === 0) return null;
  const prices = compared(rows.filter((row) => !isError(row)));
  return (
    `On days when an expiry enters or leaves, against other days, the fit’s error moves on average by ${formatSome(errors, 4)}.` +
    (prices ? ` Prices move by ${prices}.` : '')
  );
}

function disagreement(data: StudyData): string | null {
  const deviation = (cells: readonly NamedCell[], product: number): Figure =>
    over(deviationByDay(data, cells, product), mean);
  const products = ordered(
    data.definition.products.map(({ id }, at) => ({ id, at, figure: deviation(data.cells, at) })),
  );
  const [least, most] = [products[0], products.at(-1)];
  if (!most) return null;
  const sources = (['model', 'functional', 'procedure'] as const).flatMap((choice) => {
    const figure = over(
      data.groupsAlong(choice).map(({ cells }) => deviation(cells, most.at)),
      mean,
    );
    return figure === null ? [] : `${formatPercent(figure, 1)} between ${choice}s alone`;
  });
  return (
    `The cells’ prices differ ${least === most ? '' : 'most '}for “${most.id}”: their standard deviation is on average ` +
    `${formatPercent(most.figure, 1)} of the price, Monte Carlo noise included.` +
    (sources.length > 1 ? ` It is ${sources.join(', and ')}.` : '') +
    (least === most ? '' : ` They differ least for “${least.id}”, by ${formatPercent(least.figure, 1)}.`)
  );
}

function bestCells({ rows }: StudyTable): string | null {
  const ranked = rows.filter(({ rank }) => typeof rank === 'number');
  if (ranked.length < 2) return null;
  const firstBy = (key: string): string[] => ranked.filter((row) => row[key] === 1).map(({ cell }) => String(cell));
  const best = firstBy('rank');
  const overall =
    best.length === ranked.length
      ? `The ${ranked.length} cells rank alike overall.`
      : `Of ${ranked.length} cells, ${formatSome(best)} ${best.length > 1 ? 'share the first rank' : 'ranks first'} overall.`;
  const criteria = Object.entries(CRITERIA).flatMap(([key, words]) => {
    const first = firstBy(`${key}Place`);
    return first.length > 0 && first.length < ranked.length ? `${words}: ${formatSome(first)}.` : [];
  });
  return [overall, ...criteria].join(' ');
}
