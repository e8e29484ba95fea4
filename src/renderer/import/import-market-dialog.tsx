import { Box, Modal, Stack } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { useMutation } from '@tanstack/react-query';
import { type DragEvent, type ReactElement, useState } from 'react';
import { formatCount } from '../../common/format.ts';
import { SERIES_LABELS } from '../../common/market-files.ts';
import type { MarketImport } from '../../main/workflows/store-market.ts';
import { useApiQuery } from '../api/hooks.ts';
import { ErrorNotice } from '../components/error-notice.tsx';
import { navigate } from '../shell/route.ts';
import { droppedFiles, readChosenFiles } from './chosen-files.ts';
import { FileChooser } from './file-chooser.tsx';
import { ImportReview } from './import-review.tsx';

interface ImportMarketDialogProps {
  opened: boolean;
  onClose: () => void;
  /** By default the Market screen opens on the latest day imported. */
  onImported?: (result: MarketImport) => void;
}

export function ImportMarketDialog({
  opened,
  onClose,
  onImported = showLatestDay,
}: ImportMarketDialogProps): ReactElement {
  const choices = useApiQuery('import.choices', opened ? {} : null);
  const chosen = useMutation({
    mutationFn: async (files: File[] | Promise<File[]>) => readChosenFiles(await files),
    gcTime: 0,
  });
  const [isDragging, setDragging] = useState(false);
  const close = (): void => {
    chosen.reset();
    onClose();
  };
  const finish = (result: MarketImport): void => {
    notifications.show({ title: `${result.underlying}: import finished`, message: outcomeOf(result) });
    close();
    onImported(result);
  };
  const drag = (event: DragEvent, isOver: boolean): void => {
    event.preventDefault();
    setDragging(isOver);
  };
  const drop = (event: DragEvent): void => {
    drag(event, false);
    if (event.dataTransfer.types.includes('Files')) chosen.mutate(droppedFiles(event.dataTransfer));
  };
  return (
    <Modal
      opened={opened}
      onClose={close}
      title="Import market data"
      size={chosen.data ? 1200 : 680}
      yOffset={30}
      closeOnClickOutside={!chosen.data}
    >
      <Box onDragOver={(event) => drag(event, true)} onDragLeave={(event) => drag(event, false)} onDrop={drop}>
        {chosen.data && choices.data ? (
          <ImportReview
            key={chosen.submittedAt}
            files={chosen.data}
            choices={choices.data}
            onBack={chosen.reset}
            onImported={finish}
          />
        ) : (
          <Stack gap="sm">
            <ErrorNotice error={chosen.error ?? choices.error} />
            <FileChooser isDragging={isDragging} onChoose={chosen.mutate} />
          </Stack>
        )}
      </Box>
    </Modal>
  );
}

function showLatestDay({ underlying, days }: MarketImport): void {
  if (days.length > 0) navigate('market', { underlying, date: days.at(-1)?.date });
}

function outcomeOf({ days, series }: MarketImport): string {
  const counted = (status: string): number => days.filter((day) => day.status === status).length;
  const changes: [number, string][] = [
    [counted('new'), 'new day'],
    [counted('corrected'), 'corrected day'],
    ...series.map(({ kind, changed }): [number, string] => [changed, SERIES_LABELS[kind]]),
  ];
  const stored = changes.filter(([count]) => count > 0).map(([count, noun]) => formatCount(count, noun));
  return stored.length > 0
    ? `Stored ${stored.join(', ')}.`
    : 'The workspace already had all of it, so nothing changed.';
}
