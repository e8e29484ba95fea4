import { Button, Menu, Text } from '@mantine/core';
import { IconChevronDown, IconFileExport } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import type { NamedFile } from '../../../main/support/files.ts';
import { saveFile } from '../../api/files.ts';
import { announceFailure } from '../states/announce-failure.ts';

interface SaveMenuProps<Format extends string> {
  label: string;
  formats: Record<Format, { label: string; hint: string }>;
  disabled?: boolean;
  write(format: Format): Promise<NamedFile>;
}

/** Saves a file in the chosen format. It still arrives if the user leaves the screen meanwhile. */
export function SaveMenu<Format extends string>({
  label,
  formats,
  disabled,
  write,
}: SaveMenuProps<Format>): ReactElement {
  const save = useMutation({
    mutationFn: async (format: Format) => {
      const { name, bytes } = await write(format);
      await saveFile({ name, bytes });
    },
    onError: (error) => announceFailure('The report was not saved', error),
  });
  return (
    <Menu position="bottom-end" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <Button
          variant="default"
          disabled={disabled}
          loading={save.isPending}
          leftSection={<IconFileExport size={14} aria-hidden />}
          rightSection={<IconChevronDown size={14} aria-hidden />}
        >
          {label}
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {(Object.keys(formats) as Format[]).map((format) => (
          <Menu.Item key={format} onClick={() => save.mutate(format)}>
            {formats[format].label}
            <Text size="xs" c="dimmed">
              {formats[format].hint}
            </Text>
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
