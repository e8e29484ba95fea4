import { Button, Checkbox, Group, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatCount, formatSome } from '../../../common/format.ts';
import type { Exception, SignOffView } from '../../../main/workflows/signing/view.ts';
import { RECONFIRMATION_COLUMNS, type ReconfirmationPlan } from '../../../presentation/over-time/reconfirmation.ts';
import { call } from '../../api/connection.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { type DialogProps, type FieldReader, FormDialog } from './form-dialog.tsx';

interface ReconfirmButtonProps {
  view: SignOffView;
  /** With none, it offers every open exception. */
  selected: Exception[];
  onDone(): void;
}

/** What the dialog was opened on. It does not follow the workspace, so that what is recorded is what was shown. */
interface Choice {
  view: SignOffView;
  trades: string[] | 'open-exceptions';
}

export function ReconfirmButton({ view, selected, onDone }: ReconfirmButtonProps): ReactElement {
  const [choice, setChoice] = useState<Choice | null>(null);
  const ids = (selected.length > 0 ? selected : view.exceptions.filter(({ decision }) => !decision))
    .filter(({ history }) => history?.earlier.length)
    .map(({ id }) => id);
  return (
    <>
      {ids.length > 0 && (
        <Button
          size="compact-xs"
          variant="light"
          onClick={() => setChoice({ view, trades: selected.length > 0 ? ids : 'open-exceptions' })}
        >
          Reconfirm {formatCount(ids.length, 'earlier decision')}…
        </Button>
      )}
      {choice && <ReconfirmDialog {...choice} onDone={onDone} onClose={() => setChoice(null)} />}
    </>
  );
}

function ReconfirmDialog({ view, trades, onDone, onClose }: Choice & DialogProps & { onDone(): void }): ReactElement {
  const { runId: run, decisions: basedOn } = view;
  const query = useApiQuery('signOff.planReconfirmation', { run, trades });
  const submit = async (field: FieldReader): Promise<void> => {
    const ids = (query.data?.reconfirmations ?? [])
      .filter(({ warnings }) => warnings.length === 0 || field('doubted'))
      .map(({ id }) => id);
    if (ids.length === 0) throw new Error('None can be reconfirmed as it stands. Tick the box, or decide them afresh.');
    const [comment, owner] = ['comment', 'owner'].map((name) => field(name).trim() || undefined);
    await call('signOff.reconfirm', { run, trades: ids, basedOn, comment, owner });
    onDone();
  };
  return (
    <FormDialog
      title="Reconfirm earlier decisions"
      submitLabel="Reconfirm"
      size={900}
      onSubmit={submit}
      onClose={onClose}
    >
      <Loaded query={query}>{(plan) => <Plan plan={plan} />}</Loaded>
      <Group gap="xs" wrap="nowrap">
        <TextInput name="comment" label="Comment" placeholder="Each keeps its own" maxLength={2000} flex={1} />
        <TextInput name="owner" label="Owner" placeholder="Each keeps its own" maxLength={200} w={200} />
      </Group>
    </FormDialog>
  );
}

function Plan({ plan: { reconfirmations, skipped } }: { plan: ReconfirmationPlan }): ReactElement {
  const doubted = reconfirmations.filter(({ warnings }) => warnings.length > 0);
  return (
    <>
      <Panel title="To be recorded in this run" flush h={Math.min(130 + 28 * reconfirmations.length, 320)}>
        <DataGrid id="sign-off.reconfirm" rows={reconfirmations} columns={RECONFIRMATION_COLUMNS} />
      </Panel>
      {doubted.length > 0 && (
        <>
          <Notice tone="warning" title={`${formatCount(doubted.length, 'decision')} may no longer hold`}>
            <Text size="xs" mah={110} style={{ overflowY: 'auto' }} tabIndex={0}>
              {doubted.flatMap(({ warnings }) => warnings).join('\n')}
            </Text>
          </Notice>
          <Checkbox
            name="doubted"
            label={`Reconfirm ${formatSome(doubted.map(({ id }) => id))} all the same. Unticked, ${doubted.length > 1 ? 'they are' : 'it is'} left out.`}
          />
        </>
      )}
      {skipped.length > 0 && (
        <Text size="xs" c="dimmed">
          Still to be decided: {formatSome(skipped.map(({ id, reason }) => `${id}, which ${reason}`))}.
        </Text>
      )}
    </>
  );
}
