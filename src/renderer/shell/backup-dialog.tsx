import { Button, Divider, FileInput, Group, Modal, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactElement, useState } from 'react';
import { call } from '../api/connection.ts';
import { readChosenFile, saveFile } from '../api/files.ts';
import { ErrorNotice } from '../components/states/error-notice.tsx';
import { Notice } from '../components/states/notice.tsx';

export function BackupDialog({ opened, onClose }: { opened: boolean; onClose(): void }): ReactElement {
  const backup = useMutation({ mutationFn: async () => saveFile(await call('workspace.backup', {})) });
  return (
    <Modal opened={opened} onClose={onClose} title="Back up or restore">
      <Stack gap="sm">
        <Text>A backup is one file with all of this workspace: market data, books, runs, signatures and the log.</Text>
        <Group>
          <Button loading={backup.isPending} onClick={() => backup.mutate()}>
            Save a backup
          </Button>
        </Group>
        <ErrorNotice error={backup.error} />
        <Divider />
        <RestoreForm />
      </Stack>
    </Modal>
  );
}

export function RestoreForm(): ReactElement {
  const [file, setFile] = useState<File | null>(null);
  const restore = useMutation({
    mutationFn: async (chosen: File) => call('workspace.restore', { file: await readChosenFile(chosen) }),
  });
  if (restore.isSuccess) {
    const { keptAs } = restore.data;
    return (
      <Notice tone="good" title="Restored" action={<Button onClick={() => location.reload()}>Open it</Button>}>
        {keptAs && `What it replaced is kept as ${keptAs}`}
      </Notice>
    );
  }
  return (
    <Stack gap="xs">
      <Group align="flex-end" gap="xs" wrap="nowrap">
        <FileInput
          flex={1}
          miw={0}
          label="Restore a backup"
          description="It replaces this workspace, which is kept beside it."
          placeholder="Choose the backup"
          value={file}
          onChange={setFile}
        />
        <Button
          variant="default"
          disabled={!file}
          loading={restore.isPending}
          onClick={() => file && restore.mutate(file)}
        >
          Restore
        </Button>
      </Group>
      <ErrorNotice error={restore.error} />
    </Stack>
  );
}
