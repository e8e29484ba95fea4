import { notifications } from '@mantine/notifications';
import { isCancellation } from '../../api/connection.ts';

/** For work that has no place of its own to show an error. The notice stays until it is dismissed. */
export function announceFailure(title: string, error: Error): void {
  if (!isCancellation(error)) notifications.show({ color: 'red', title, message: error.message, autoClose: false });
}
