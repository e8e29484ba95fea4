import { Button, Menu, Text } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { IconChevronDown, IconFileExport } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { REPORT_FORMAT_IDS, REPORT_FORMATS, type ReportFormat } from '../../common/report-formats.ts';
import { ApiError, call } from '../api/connection.ts';
import { saveFile } from '../api/files.ts';

/** Saves a finished run's report. The file still arrives if the user leaves the screen meanwhile. */
export function ReportMenu({ run, disabled }: { run: string; disabled?: boolean }): ReactElement {
  const save = useMutation({
    mutationFn: async (format: ReportFormat) => {
      const { name, bytes } = await call('reports.render', { run, format });
      await saveFile({ name, bytes });
    },
    onError: (error) => {
      if (error instanceof ApiError && error.kind === 'cancelled') return;
      const closeButtonProps = { 'aria-label': 'Dismiss' };
      notifications.show({ color: 'red', title: 'The report was not saved', message: error.message, closeButtonProps });
    },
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
          Report
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {REPORT_FORMAT_IDS.map((format) => (
          <Menu.Item key={format} onClick={() => save.mutate(format)}>
            {REPORT_FORMATS[format].label}
            <Text size="xs" c="dimmed">
              {REPORT_FORMATS[format].hint}
            </Text>
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
