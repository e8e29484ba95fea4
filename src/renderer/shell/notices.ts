import { notifications } from '@mantine/notifications';
import type { PageEvent } from '../api/connection.ts';
import { queryClient } from '../api/hooks.ts';
import { LONG_WORK_SECONDS } from './finished-work.tsx';
import { STATUS_QUERY } from './status-bar.tsx';

export function showNoticeFor(event: PageEvent): void {
  const lasting = { color: 'red', autoClose: false } as const;
  if (event.type === 'disconnected') {
    const message = 'Start it again and open the new address that it prints. Finished work is in the workspace.';
    notifications.show({ ...lasting, title: 'Plumbline has stopped', message });
  }
  if (event.type === 'engine-stopped') {
    notifications.show({ ...lasting, id: 'engine', title: 'The engine stopped', message: event.message });
    // Asking for its status starts it again. Only after a good start, or an engine that cannot start would loop.
    if (queryClient.getQueryState(STATUS_QUERY)?.fetchStatus === 'idle') {
      queryClient.invalidateQueries({ queryKey: STATUS_QUERY });
    }
  }
  if (event.type === 'finished' && event.seconds >= LONG_WORK_SECONDS) {
    const { label, failure } = event;
    if (failure && failure.kind !== 'cancelled' && failure.kind !== 'engine') {
      notifications.show({ ...lasting, title: `${label} failed`, message: failure.message });
    }
  }
}
