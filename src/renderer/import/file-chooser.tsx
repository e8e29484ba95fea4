import { Button, FileButton, Group, Stack, Text, Textarea } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import type { InputHTMLAttributes, ReactElement } from 'react';
import { pastedFile, tablesAmong } from './chosen-files.ts';

export interface FilePrompt {
  title: string;
  help: string;
  /** One file, and no folder. */
  isSingle: boolean;
}

interface FileChooserProps {
  prompt: FilePrompt;
  isDragging: boolean;
  onChoose: (files: File[]) => void;
}

// React's types lack this attribute, which every browser has.
const FOLDER = { webkitdirectory: '', 'aria-label': 'Folder to import' } as InputHTMLAttributes<HTMLInputElement>;

export function FileChooser({
  prompt: { title, help, isSingle },
  isDragging,
  onChoose,
}: FileChooserProps): ReactElement {
  return (
    <Stack gap="sm">
      <Stack
        align="center"
        gap="xs"
        py={44}
        px="md"
        bdrs="md"
        bd="2px dashed var(--line)"
        bg={isDragging ? 'var(--accent-wash)' : 'var(--page)'}
      >
        <IconFileImport size={34} stroke={1.4} color="var(--accent)" aria-hidden />
        <Text fw={600} size="lg">
          {title}
        </Text>
        <Text c="dimmed" ta="center" maw={520}>
          {help} Nothing is stored until you have seen how it is read.
        </Text>
        <Group gap="xs">
          <FileButton
            multiple={!isSingle}
            onChange={(chosen) => chosen && [chosen].flat().length > 0 && onChoose([chosen].flat())}
            inputProps={{ 'aria-label': 'Files to import' }}
          >
            {(props) => (
              <Button {...props} data-autofocus>
                {isSingle ? 'Choose a file' : 'Choose files'}
              </Button>
            )}
          </FileButton>
          {!isSingle && (
            <FileButton multiple onChange={(files) => onChoose(tablesAmong(files))} inputProps={FOLDER}>
              {(props) => (
                <Button {...props} variant="default">
                  Choose a folder
                </Button>
              )}
            </FileButton>
          )}
        </Group>
      </Stack>
      <Textarea
        label="Or paste cells from a spreadsheet"
        placeholder="Copy the table with its header, then paste it here"
        rows={2}
        value=""
        onChange={({ target: { value } }) => value.includes('\n') && onChoose([pastedFile(value)])}
      />
    </Stack>
  );
}
