import { Button } from '@mantine/core';
import type { ReactElement } from 'react';
import type { StudyChoice } from '../../../main/workflows/studies/results.ts';
import type { StudySummary } from '../../../main/workflows/studies/stored.ts';
import { call } from '../../api/connection.ts';
import { useApiMutation } from '../../api/hooks.ts';
import { ConfirmButton } from '../../components/controls/confirm-button.tsx';
import { SaveMenu } from '../../components/controls/save-menu.tsx';
import { announceFailure } from '../../components/states/announce-failure.ts';

const FORMATS = {
  pdf: { label: 'PDF report', hint: 'The ranking, tables and charts' },
  xlsx: { label: 'Excel workbook', hint: 'Every figure, day by day' },
};

/** A failure of long work is announced by the shell. */
export function StudyActions({ study, choice }: { study: StudySummary; choice: StudyChoice }): ReactElement {
  const resume = useApiMutation('studies.resume');
  const remove = useApiMutation('studies.delete');
  const onError = (error: Error): void => announceFailure('The study was not deleted', error);
  return (
    <>
      {(study.status === 'stopped' || study.status === 'outdated') && (
        <Button onClick={() => resume.mutate({ study: study.id })}>Resume</Button>
      )}
      {study.status !== 'running' && (
        <ConfirmButton
          label="Delete"
          question="Delete this study and its stored days? Running it again will compute them anew."
          onConfirm={() => remove.mutate({ study: study.id }, { onError })}
        />
      )}
      <SaveMenu
        label="Export"
        formats={FORMATS}
        disabled={study.finishedDays === 0}
        write={(format) => call('studies.export', { ...choice, format })}
      />
    </>
  );
}
