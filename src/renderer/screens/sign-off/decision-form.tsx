import { Button, Group, NumberInput, SegmentedControl, Stack, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatCount } from '../../../common/format.ts';
import type { Decision } from '../../../main/signing/decision.ts';
import type { Exception, SignOffView } from '../../../main/workflows/signing/view.ts';
import { DECISION_LABELS, describeDecision } from '../../../presentation/sign-off-words.ts';
import { useApiMutation } from '../../api/hooks.ts';
import { ChangedMeanwhile } from '../../components/states/changed-meanwhile.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { ConfirmMark } from './confirm-mark.tsx';

interface DecisionFormProps {
  view: SignOffView;
  /** With none, the decision goes to every exception that has none. */
  selected: Exception[];
  /** The run's decisions as they were when the trades were selected. */
  seen: Decision[];
  onSeen(): void;
  onDone(): void;
}

const MEANINGS: Record<Decision['decision'], string> = {
  accept: 'The mark stands, for the reason that you give.',
  adjust: 'The mark is to be moved to the independent price or, for a single trade, to the value that you give.',
  escalate: 'The mark is referred to someone with the authority to settle it.',
};

const CHOICES = Object.entries(DECISION_LABELS).map(([value, label]) => ({ value, label }));

export function DecisionForm({
  view: { runId: run, openBreaches, openExceptions },
  selected,
  seen,
  onSeen,
  onDone,
}: DecisionFormProps): ReactElement {
  const [decision, setDecision] = useState<Decision['decision']>('escalate');
  const deciding = useApiMutation('signOff.decide');
  const undeciding = useApiMutation('signOff.undecide');
  const ids = selected.map(({ id }) => id);
  const takesMark = decision === 'adjust' && ids.length === 1;
  // An unchecked trade has no price to be adjusted to.
  const openCount = decision === 'adjust' ? openBreaches : openExceptions;
  const open =
    openCount === openBreaches
      ? formatCount(openCount, 'open breach', 'open breaches')
      : formatCount(openCount, 'open exception');
  const target = ids.length > 0 ? `${ids.length} selected` : open;
  const hasTarget = ids.length > 0 || openCount > 0;
  const trial = useApiMutation('signOff.tryMark');
  const [doubt, setDoubt] = useState<{ text: string; confirm(): void } | null>(null);
  const basedOn = ids.length > 0 ? seen : undefined;
  const seenById = new Map(seen.map((one) => [one.tradeId, one]));
  const changesSince = selected
    .filter(({ id, decision: now }) => JSON.stringify(seenById.get(id) ?? null) !== JSON.stringify(now))
    .map(({ id, decision: now }) => `${id}: ${now ? `${describeDecision(now)}. ${now.comment}` : 'withdrawn'}`);
  const accept = (): void => {
    deciding.reset();
    undeciding.reset();
    onSeen();
  };

  const submit = (form: HTMLFormElement): void => {
    const fields = new FormData(form);
    const mark = fields.get('mark');
    const trades = ids.length > 0 ? ids : 'open-exceptions';
    const comment = String(fields.get('comment'));
    const owner = String(fields.get('owner')).trim() || undefined;
    const onSuccess = (): void => {
      form.reset();
      onDone();
    };
    const adjustedMark = mark ? Number(mark) : undefined;
    const confirm = (): void => {
      setDoubt(null);
      deciding.mutate({ run, trades, decision, comment, owner, basedOn, adjustedMark }, { onSuccess });
    };
    if (adjustedMark === undefined) confirm();
    else
      trial.mutate(
        { run, trade: ids[0], mark: adjustedMark },
        { onSuccess: (text) => (text ? setDoubt({ text, confirm }) : confirm()) },
      );
  };

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        submit(event.currentTarget);
      }}
    >
      <Stack gap={4} px={10} pb={8}>
        <Group gap="xs" wrap="nowrap">
          <SegmentedControl
            aria-label="Decision"
            data={CHOICES}
            value={decision}
            onChange={(value) => setDecision(value as Decision['decision'])}
          />
          {takesMark && (
            <NumberInput key={ids[0]} name="mark" aria-label="New mark" placeholder="New mark" w={110} hideControls />
          )}
          <TextInput
            name="comment"
            aria-label="Comment"
            placeholder="Comment: why?"
            maxLength={2000}
            required
            flex={1}
          />
          <TextInput name="owner" aria-label="Owner" placeholder="New owner, if any" maxLength={200} w={150} />
          <Button type="submit" disabled={!hasTarget} loading={deciding.isPending || trial.isPending}>
            {hasTarget ? `Apply to ${target}` : 'Select trades to change'}
          </Button>
          {selected.some((trade) => trade.decision) && (
            <Button
              variant="default"
              onClick={() => undeciding.mutate({ run, trades: ids, basedOn }, { onSuccess: onDone })}
            >
              Withdraw decision
            </Button>
          )}
        </Group>
        <Text size="xs" c="dimmed">
          {MEANINGS[decision]}
        </Text>
        {changesSince.length > 0 && !deciding.isPending && !undeciding.isPending && (
          <ChangedMeanwhile lines={changesSince} label="I have seen this" onAccept={accept} />
        )}
        <ErrorNotice error={trial.error ?? deciding.error ?? undeciding.error} />
        {doubt && <ConfirmMark text={doubt.text} onConfirm={doubt.confirm} onClose={() => setDoubt(null)} />}
      </Stack>
    </form>
  );
}
