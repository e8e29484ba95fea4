import { notifications } from '@mantine/notifications';
import type { ReactElement } from 'react';
import { RECORD_WORDS } from '../../../common/market-files.ts';
import type { OperationInput } from '../../../main/api/operations/index.ts';
import { useApiMutation } from '../../api/hooks.ts';
import { ConfirmButton } from '../../components/controls/confirm-button.tsx';

/** Removes the dividends, correlation, curve or FX vols that hold on a day. */
export function RemoveButton({ label, ...records }: OperationInput<'market.remove'> & { label: string }): ReactElement {
  const remove = useApiMutation('market.remove');
  const what = `${RECORD_WORDS[records.kind].name} of ${records.names.join(' and ')}`;
  const onError = ({ message }: Error): void =>
    void notifications.show({ color: 'red', title: 'Not removed', message });
  return (
    <ConfirmButton
      label={label}
      question={`Remove the ${what} that hold on this day? Any earlier ones then hold again. Finished runs keep theirs.`}
      onConfirm={() => remove.mutate(records, { onError })}
    />
  );
}
