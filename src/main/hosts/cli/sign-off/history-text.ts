import { formatCount, formatSome } from '../../../../common/format.ts';
import { summariseEarlier } from '../../../../presentation/over-time/exception-history.ts';
import { RECONFIRMATION_COLUMNS, type ReconfirmationPlan } from '../../../../presentation/over-time/reconfirmation.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { renderTable, wrapped } from '../output/terminal.ts';

export function earlierText(exceptions: OperationOutput<'signOff.view'>['exceptions']): string {
  const lines = exceptions.flatMap(({ id, history }) =>
    (history ? summariseEarlier(history) : []).map((stretch) =>
      wrapped(`${id}: ${stretch.replace(/\s+/g, ' ')}`, '  '),
    ),
  );
  return lines.length > 0 ? ['Earlier decisions', ...lines].join('\n') : '';
}

export function reconfirmationText({ reconfirmations, skipped }: ReconfirmationPlan): string[] {
  const left = [...Map.groupBy(skipped, ({ reason }) => reason)].map(([reason, own]) =>
    wrapped(
      `Passed over ${formatSome(
        own.map(({ id }) => id),
        10,
      )}: ${own.length > 1 ? 'each' : 'it'} ${reason}.`,
    ),
  );
  return [
    [`Reconfirmed ${formatCount(reconfirmations.length, 'decision')}.`, ...left].join('\n'),
    ...(reconfirmations.length > 0 ? [renderTable(RECONFIRMATION_COLUMNS, reconfirmations)] : []),
  ];
}
