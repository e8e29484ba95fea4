import { Button, FileButton, Group, Stack, Text, Textarea } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import type { InputHTMLAttributes, ReactElement } from 'react';
import { pastedFile, tablesAmong } from './chosen-files.ts';

interface FileChooserProps {
  isDragging: boolean;
  onChoose: (files: File[]) => void;
  /** For a dialog that takes one file and no folder: its own words. */
  single?: { title: string; help: string };
}

const MARKET_HELP =
  'Option chains, vol matrices, rate curves, closing levels and holiday lists, as CSV, TSV or .xlsx, just as the ' +
  'vendor wrote them. You see how they are read before anything is stored.';

// React's types lack this attribute, which every browser has.
const FOLDER = { webkitdirectory: '', 'aria-label': 'Folder to import' } as InputHTMLAttributes<HTMLInputElement>;

export function FileChooser({ isDragging, onChoose, single }: FileChooserProps): ReactElement {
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
          {single?.title ?? 'Drop files or a folder here'}
        </Text>
        <Text c="dimmed" ta="center" maw={520}>
          {single?.help ?? MARKET_HELP}
        </Text>
        <Group gap="xs">
          <FileButton
            multiple={!single}
            onChange={(chosen) => chosen && [chosen].flat().length > 0 && onChoose([chosen].flat())}
            inputProps={{ 'aria-label': 'Files to import' }}
          >
            {(props) => (
              <Button {...props} data-autofocus>
                {single ? 'Choose a file' : 'Choose files'}
              </Button>
            )}
          </FileButton>
          {!single && (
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
