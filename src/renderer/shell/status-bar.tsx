import {
  ActionIcon,
  Button,
  Group,
  Progress,
  Text,
  useComputedColorScheme,
  useMantineColorScheme,
} from '@mantine/core';
import { IconAlertTriangle, IconMoon, IconSun } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { formatCount, formatDuration } from '../../common/format.ts';
import type { Activity } from '../../main/api/events.ts';
import { cancelCall, fetchStatus } from '../api/connection.ts';
import { useActivities } from '../api/hooks.ts';
import { FinishedWork } from './finished-work.tsx';

export const STATUS_QUERY = ['status'];

export function StatusBar({ onBackUp }: { onBackUp(): void }): ReactElement {
  const activities = useActivities();
  const { data: status, error } = useQuery({ queryKey: STATUS_QUERY, queryFn: fetchStatus });
  const notice = error?.message ?? status?.engine.notice;
  return (
    <footer className="status-bar">
      {activities.map((activity) => (
        <ActivityProgress key={activity.id} activity={activity} />
      ))}
      <FinishedWork isHidden={activities.length > 0} />
      {notice && (
        <Group gap={4} wrap="nowrap" role="alert" className="tone-warning">
          <IconAlertTriangle size={14} aria-hidden />
          {notice}
        </Group>
      )}
      <Text size="xs" c="dimmed" ml="auto" truncate="start" title={status?.workspaceFile}>
        {status &&
          `${status.workspaceFile.split(/[\\/]/).at(-1)} · ${formatCount(status.engine.threads, 'thread')} · version ${status.version}`}
      </Text>
      <Button size="compact-xs" variant="subtle" flex="none" onClick={onBackUp}>
        Back up…
      </Button>
      <ColorSchemeSwitch />
    </footer>
  );
}

function ActivityProgress({ activity }: { activity: Activity }): ReactElement {
  const { id, label, step, fraction, secondsLeft } = activity;
  return (
    <Group gap="xs" wrap="nowrap" miw={0}>
      <Progress value={fraction * 100} w={140} flex="none" aria-label={label} />
      <Button size="compact-xs" variant="default" flex="none" onClick={() => cancelCall(id)}>
        Cancel {label.toLowerCase()}
      </Button>
      <Text size="xs" truncate>
        {step}
        {secondsLeft !== null && `, about ${formatDuration(Math.ceil(secondsLeft))} left`}
      </Text>
    </Group>
  );
}

function ColorSchemeSwitch(): ReactElement {
  const { setColorScheme } = useMantineColorScheme();
  const other = useComputedColorScheme() === 'dark' ? 'light' : 'dark';
  const label = `Switch to the ${other} theme`;
  return (
    <ActionIcon
      size="sm"
      variant="subtle"
      color="gray"
      aria-label={label}
      title={label}
      onClick={() => setColorScheme(other)}
    >
      {other === 'dark' ? <IconMoon size={15} /> : <IconSun size={15} />}
    </ActionIcon>
  );
}
