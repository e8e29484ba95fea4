// The tables of sign-off: the exceptions to settle, and the log.

import type { AdjustedMark } from '../../engine/risk/measures/adjusted.ts';
import { adjustedVerdictOf, doubtOfAdjustment } from '../decision-effect.ts';
import {
  AGE_COLUMN,
  describeEarlier,
  describeSettlement,
  type ExceptionHistory,
  OWNER_COLUMN,
  type Settlement,
} from '../over-time/exception-history.ts';
import { GLOSSARY, VERDICT_TONES } from '../risk-glossary.ts';
import type { TradeSummary } from '../run-views.ts';
import type { Column } from './column.ts';
import { dateColumn, numberColumn, onlyIn, proseColumn, serialColumn, tagColumn, textColumn } from './column.ts';
import { DIFFERENCE_OR_VALUE, VERDICT_COLUMN } from './trades.ts';

type Decided = Pick<TradeSummary, 'verdict'> & {
  needsDecision: boolean;
  decision: Settlement | null;
  adjustment: AdjustedMark | null;
};
type ExceptionRow = Decided & { history: ExceptionHistory | null } & Pick<
    TradeSummary,
    'id' | 'description' | 'desk' | 'currency' | 'mark' | 'independent' | 'difference' | 'markedValue' | 'isExternal'
  >;

const ACTOR_HINT = 'The signer, for a signed action. Otherwise the operating system’s account, which proves nothing.';

export const DECISION_COLUMN = tagColumn<Decided>('Decision', ({ decision, needsDecision, adjustment }) => {
  if (!decision) return needsDecision ? { value: 'Undecided', tone: 'warning' } : null;
  if (!adjustment || adjustment.verdict === 'pass') return describeSettlement(decision);
  return {
    value: `${describeSettlement(decision)}: ${adjustedVerdictOf(adjustment.verdict).toLowerCase()}`,
    tone: VERDICT_TONES[adjustment.verdict],
    hint: doubtOfAdjustment(adjustment),
  };
});

export const COMMENT_COLUMN = proseColumn<Decided>('Comment', ({ decision }) => decision?.comment);

export const EXCEPTION_COLUMNS: Column<ExceptionRow>[] = [
  textColumn('Trade', (trade) => trade.id),
  VERDICT_COLUMN,
  AGE_COLUMN,
  OWNER_COLUMN,
  numberColumn(GLOSSARY.mark, (trade) => trade.mark),
  numberColumn(GLOSSARY.independent, (trade) => trade.independent),
  DIFFERENCE_OR_VALUE,
  DECISION_COLUMN,
  proseColumn('Comment', ({ decision, history }) => {
    const last = history?.earlier.at(0);
    return (
      decision?.comment ?? (last && { value: `Last: ${describeEarlier(last)}`, hint: last.comment, tone: 'muted' })
    );
  }),
  ...onlyIn<ExceptionRow>('screen', [
    textColumn('Desk', (trade) => trade.desk),
    proseColumn('Terms', (trade) => trade.description),
  ]),
];

export const LOG_COLUMNS: Column<{ sequence: number } & Record<'at' | 'actor' | 'action' | 'summary', string>>[] = [
  serialColumn('No.', (entry) => entry.sequence),
  dateColumn('When (UTC)', ({ at }) => at.slice(0, 19).replace('T', ' ')),
  textColumn({ label: 'Who', hint: ACTOR_HINT }, (entry) => entry.actor),
  textColumn('Action', (entry) => entry.action),
  proseColumn('What', (entry) => entry.summary),
];
