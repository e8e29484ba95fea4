import { Button, Menu } from '@mantine/core';
import { IconChevronDown, IconFileExport } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import type { StudyChoice } from '../../../main/workflows/studies/results.ts';
import type { StudySummary } from '../../../main/workflows/studies/stored.ts';
import { call } from '../../api/connection.ts';
import { saveFile } from '../../api/files.ts';
import { useApiMutation } from '../../api/hooks.ts';
import { ConfirmButton } from '../../components/confirm-button.tsx';
import { ErrorNotice } from '../../components/error-notice.tsx';

const FORMATS = { pdf: 'PDF', xlsx: 'Excel workbook' } as const;

/** A failure of long work is announced by the shell. */
export function StudyActions({ study, choice }: { study: StudySummary; choice: StudyChoice }): ReactElement {
  const resume = useApiMutation('studies.resume');
  const remove = useApiMutation('studies.delete');
  const save = useMutation({
    mutationFn: async (format: keyof typeof FORMATS) => saveFile(await call('studies.export', { ...choice, format })),
  });
  return (
    <>
      <ErrorNotice error={remove.error ?? save.error} />
      {(study.status === 'stopped' || study.status === 'outdated') && (
        <Button onClick={() => resume.mutate({ study: study.id })}>Resume</Button>
      )}
      {study.status !== 'running' && (
        <ConfirmButton
          label="Delete"
          question="Delete this study and its stored days? Running it again will compute them anew."
          onConfirm={() => remove.mutate({ study: study.id })}
        />
      )}
      <Menu position="bottom-end" withInitialFocusPlaceholder={false}>
        <Menu.Target>
          <Button
            variant="default"
            disabled={study.finishedDays === 0}
            loading={save.isPending}
            leftSection={<IconFileExport size={14} aria-hidden />}
            rightSection={<IconChevronDown size={14} aria-hidden />}
          >
            Export
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {Object.entries(FORMATS).map(([format, label]) => (
            <Menu.Item key={format} onClick={() => save.mutate(format as keyof typeof FORMATS)}>
              {label}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
    </>
  );
}
