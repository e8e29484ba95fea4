import {
  AGE_COLUMN,
  EARLIER_DECISION_COLUMNS,
  type EarlierDecision,
  OWNER_COLUMN,
  summariseEarlier,
} from '../../../presentation/over-time/exception-history.ts';
import { dateColumn, proseColumn, textColumn } from '../../../presentation/tables/column.ts';
import { DECISION_COLUMN } from '../../../presentation/tables/sign-off.ts';
import { VERDICT_COLUMN } from '../../../presentation/tables/trades.ts';
import { type Block, sheetOf, tableOf } from '../document/blocks.ts';
import { atMost, clipped, type ReportedRun, tradesOf } from './reported-run.ts';

const MOST_PRINTED = 300;
const MOST_STRETCHES_PRINTED = 3;
const LONGEST_STRETCH = 240;

const TITLE = 'Ages and owners';
const NOTE =
  'The exceptions, oldest first. Ages are in trading days. They and the earlier decisions are read from the workspace’s other runs, so this run’s signatures do not cover them.';

export function ageTables(run: ReportedRun, medium: 'pdf' | 'workbook'): Block[] {
  const histories = new Map(run.exceptionHistories.map((history) => [history.id, history]));
  const rows = tradesOf(run)
    .flatMap((trade) => {
      const history = histories.get(trade.id);
      return history ? { ...trade, history } : [];
    })
    .sort((a, b) => b.history.age - a.history.age);
  if (rows.length === 0) return [];
  type Row = (typeof rows)[number];
  const columns = [
    textColumn<Row>('Trade', ({ id }) => id),
    VERDICT_COLUMN,
    dateColumn<Row>('Since', ({ history }) => history.since),
    AGE_COLUMN,
    OWNER_COLUMN,
    DECISION_COLUMN,
  ];
  if (medium === 'pdf') {
    const { shown, rest } = atMost(rows, MOST_PRINTED);
    const earlier = proseColumn<Row>('Earlier decisions', ({ history }) => earlierText(summariseEarlier(history)));
    return [tableOf<Row>(TITLE, shown, [...columns, earlier], NOTE + rest)];
  }
  const decisions = rows.flatMap(({ id, history }) => history.earlier.map((earlier) => ({ id, ...earlier })));
  return [
    sheetOf<Row>(TITLE, rows, [...columns, textColumn('Reconfirms run', ({ decision }) => decision?.reconfirms)], NOTE),
    sheetOf<EarlierDecision & { id: string }>('Earlier decisions', decisions, [
      textColumn('Trade', ({ id }) => id),
      ...EARLIER_DECISION_COLUMNS,
    ]),
  ];
}

function earlierText(stretches: readonly string[]): string {
  const shown = stretches.slice(0, MOST_STRETCHES_PRINTED).map((text) => clipped(text, LONGEST_STRETCH));
  return (
    [...shown, ...(stretches.length > shown.length ? ['The workbook has those before.'] : [])].join('\n') || 'None'
  );
}
