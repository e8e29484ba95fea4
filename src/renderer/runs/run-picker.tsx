import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatMoment } from '../../common/format.ts';
import type { ListedRun } from '../../main/workflows/runs/runs.ts';
import { STATUS_LABELS } from '../../presentation/sign-off-words.ts';
import { SyntheticTag, Tag } from '../components/layout/tag.tsx';
import { SignOffTag } from '../components/sign-off/sign-off-tag.tsx';
import { updateRoute } from '../shell/route.ts';
import { useChosenRun } from './chosen-run.ts';

export function runLabel({ id, date, bookName, headline, isRunning, signOff }: ListedRun): string {
  const state = headline ? STATUS_LABELS[signOff] : isRunning ? 'Running' : 'Unfinished';
  const name = `${date} · ${bookName} · ${id.split('-').at(-1)}`;
  return headline && signOff === 'draft' ? name : `${name} · ${state}`;
}

/** Shows nothing in a workspace with no runs. */
export function RunPicker(): ReactElement | null {
  const { runs, run } = useChosenRun();
  if (!run) return null;
  return (
    <>
      <NativeSelect
        aria-label="Run"
        title={`Run ${run.id}, started ${formatMoment(run.createdAt)} under policy version ${run.policyVersion}`}
        maw={360}
        data={runs.data?.map((each) => ({ value: each.id, label: runLabel(each) }))}
        value={run.id}
        onChange={({ currentTarget }) => updateRoute({ run: currentTarget.value, alert: undefined })}
      />
      {run.headline ? (
        <SignOffTag status={run.signOff} />
      ) : (
        <Tag tone={run.isRunning ? 'info' : 'warning'}>{run.isRunning ? 'Running' : 'Unfinished'}</Tag>
      )}
      {run.synthetic && <SyntheticTag />}
    </>
  );
}
