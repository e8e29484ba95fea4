// An exception's age, owner and earlier decisions.
import { formatCount } from '../../common/format.ts';
import type { IsoDate } from '../../engine/market/dates.ts';
import { GLOSSARY } from '../risk-glossary.ts';
import { type DECISION_LABELS, describeDecision, STATUS_LABELS } from '../sign-off-words.ts';
import type { Column } from '../tables/column.ts';
import { countColumn, dateColumn, moneyColumn, numberColumn, proseColumn, textColumn } from '../tables/column.ts';

export type RunStatus = keyof typeof STATUS_LABELS;

export interface Settlement {
  decision: keyof typeof DECISION_LABELS;
  comment: string;
  adjustedMark: number | null;
  owner?: string;
  reconfirms?: string;
}

/** With the figures that it was taken on. */
export interface EarlierDecision extends Settlement {
  runId: string;
  date: IsoDate;
  /** Of its run. One that was rejected and then superseded is given as rejected. */
  status: RunStatus;
  mark: number | null;
  independent: number | null;
  difference: number | null;
  currency: string | null;
  /** The trade has been amended since. */
  hasOtherTerms: boolean;
}

export interface ExceptionHistory {
  /** Its first day. */
  since: IsoDate;
  /** In trading days. 0 on its first day. */
  age: number;
  /** It was open in a run that this workspace does not hold, so it may be older still. */
  mayBeOlder: boolean;
  /** The last that a decision named, or else the trader, or else the desk. */
  owner: string | null;
  /** Since its first day, latest first. */
  earlier: EarlierDecision[];
}

interface WithHistory {
  /** Null for a trade that is no exception. */
  history: ExceptionHistory | null;
}

export const AGE = { label: 'Age', hint: 'The trading days since it became an exception. 0 is new.' };
export const OWNER = {
  label: 'Owner',
  hint: 'Who is to resolve it: the last that a decision named, or else the trader, or else the desk.',
};

export const AGE_COLUMN = countColumn<WithHistory>(AGE, ({ history }) => ({
  value: history?.mayBeOlder ? `${history.age}+` : (history?.age ?? null),
  hint: history && `Since ${history.since}`,
}));

export const OWNER_COLUMN = textColumn<WithHistory & { decision: Settlement | null }>(
  OWNER,
  ({ history, decision }) => history?.owner ?? decision?.owner,
);

export const EARLIER_DECISION_COLUMNS: Column<EarlierDecision>[] = [
  dateColumn('Date', ({ date }) => date),
  textColumn('Run', ({ status }) => STATUS_LABELS[status]),
  numberColumn(GLOSSARY.mark, ({ mark }) => mark),
  moneyColumn(GLOSSARY.difference, ({ difference, currency }) => ({ value: difference, currency })),
  textColumn('Decision', describeSettlement),
  textColumn(OWNER.label, ({ owner }) => owner),
  proseColumn('Comment', ({ comment }) => comment),
];

export function describeSettlement(settlement: Settlement): string {
  return `${describeDecision(settlement)}${settlement.reconfirms ? ', reconfirmed' : ''}`;
}

/** Such as "Accept, 2026-06-29". It says so where nobody stands behind that run. */
export function describeEarlier(earlier: EarlierDecision): string {
  const { date, status } = earlier;
  const isSigned = status === 'approved' || status === 'prepared';
  return `${describeDecision(earlier)}, ${date}${isSigned ? '' : ` (${STATUS_LABELS[status].toLowerCase()})`}`;
}

export function describeAge({ age, since, mayBeOlder }: ExceptionHistory): string {
  if (mayBeOlder) return `Open since ${since} or before, in runs that this workspace does not hold`;
  return age === 0 ? `New on ${since}` : `Open for ${formatCount(age, 'trading day')}, since ${since}`;
}

/** A line for each stretch of runs with one decision and comment, latest first. */
export function summariseEarlier({ earlier }: ExceptionHistory): string[] {
  const stretches: EarlierDecision[][] = [];
  const textOf = (one: EarlierDecision): string => `${one.decision} ${one.status === 'rejected'} ${one.comment}`;
  for (const one of earlier) {
    const stretch = stretches.at(-1);
    if (stretch && textOf(stretch[0]) === textOf(one)) stretch.push(one);
    else stretches.push([one]);
  }
  return stretches.map(([last, ...others]) => {
    const first = others.at(-1);
    const repeats = first ? `, and in ${formatCount(others.length, 'run')} before it from ${first.date}` : '';
    return `${describeEarlier(last)}${repeats}: ${last.comment}`;
  });
}

/** `decisions` are latest first. */
export function namedOwnerOf(decisions: readonly (Settlement | undefined)[]): string | undefined {
  return decisions.find((decision) => decision?.owner)?.owner;
}
