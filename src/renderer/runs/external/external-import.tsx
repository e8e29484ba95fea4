import { Button, Group, Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactElement, useId, useState } from 'react';
import { formatCount } from '../../../common/format.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import type { ExternalOptions } from '../../../main/import/external-prices.ts';
import type { NamedFile } from '../../../main/support/files.ts';
import { EXTERNAL_COLUMNS } from '../../../presentation/tables/external.ts';
import { call } from '../../api/connection.ts';
import { useApiMutation } from '../../api/hooks.ts';
import { QuestionForm } from '../../components/controls/question-form.tsx';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { ImportDialog } from '../../import/import-dialog.tsx';

interface ExternalImportProps {
  book: string;
  /** For the rows that give none. */
  date: IsoDate;
  onClose(): void;
}

const PROMPT = {
  title: 'Drop a file of outside prices here',
  help: 'It has the columns trade_id, price and source, and may have low, high and date.',
  isSingle: true,
};

export function ExternalImport({ book, date, onClose }: ExternalImportProps): ReactElement {
  return (
    <ImportDialog title="Import outside prices" prompt={PROMPT} opened onClose={onClose}>
      {({ files: [file], back, close }) => <Review book={book} date={date} file={file} onBack={back} onClose={close} />}
    </ImportDialog>
  );
}

function Review({
  onBack,
  onClose,
  ...given
}: ExternalImportProps & { file: NamedFile; onBack(): void }): ReactElement {
  const [options, setOptions] = useState<ExternalOptions>({});
  const request = { ...given, options };
  // The file's bytes are too many for a key.
  const preview = useQuery({
    queryKey: [useId(), options],
    queryFn: () => call('external.preview', request),
    gcTime: 0,
  });
  const saving = useApiMutation('external.import');
  const { prices = [], warnings = [], question } = preview.data ?? {};
  return (
    <Stack gap="sm">
      {question && (
        <QuestionForm question={question} onAnswer={(option, value) => setOptions({ ...options, [option]: value })} />
      )}
      {warnings.length > 0 && <Notice tone="warning">{warnings.join('\n')}</Notice>}
      {prices.length > 0 && (
        <Panel title={given.file.name} flush h={340}>
          <DataGrid id="external.preview" rows={prices} columns={EXTERNAL_COLUMNS} />
        </Panel>
      )}
      <ErrorNotice error={preview.error ?? saving.error} />
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={onBack}>
          Choose another file
        </Button>
        <Button
          disabled={prices.length === 0}
          loading={preview.isPending || saving.isPending}
          onClick={() => saving.mutate(request, { onSuccess: onClose })}
        >
          Keep {formatCount(prices.length, 'price')}
        </Button>
      </Group>
    </Stack>
  );
}
