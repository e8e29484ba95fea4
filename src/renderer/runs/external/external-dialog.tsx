import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { ListedExternalPrice } from '../../../main/workflows/book/external-prices.ts';
import type { RunOverview } from '../../../presentation/run-views.ts';
import { EXTERNAL_COLUMNS, EXTERNAL_TITLE } from '../../../presentation/tables/external.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { useValidation } from '../use-validation.ts';
import { ExternalForm } from './external-form.tsx';
import { ExternalImport } from './external-import.tsx';

interface ExternalDialogProps {
  overview: RunOverview;
  trade?: string;
  onClose(): void;
}

const keyOf = ({ tradeId, source, date }: ListedExternalPrice): string => JSON.stringify([tradeId, source, date]);

/** They are kept with the book. A finished run never changes, so it takes a new one to use them. */
export function ExternalDialog({ overview, trade, onClose }: ExternalDialogProps): ReactElement {
  const { id: run, bookName: book, date } = overview.header;
  const [isImporting, setImporting] = useState(false);
  const [chosenKey, setChosenKey] = useState<string>();
  const kept = useApiQuery('external.list', { book });
  const removal = useApiMutation('external.remove');
  const validation = useValidation(onClose);
  if (isImporting) return <ExternalImport book={book} date={date} onClose={() => setImporting(false)} />;

  const chosen = kept.data?.find((price) => keyOf(price) === chosenKey);
  const { basis, calibration, simulation } = overview.policy;
  const overrides = overview.overrides.length > 0 ? { basis, calibration, simulation } : undefined;
  const actions = (
    <>
      {chosen && (
        <Button
          variant="default"
          size="compact-xs"
          onClick={() => removal.mutate({ book, trade: chosen.tradeId, source: chosen.source, date: chosen.date })}
        >
          Remove this one
        </Button>
      )}
      <Button variant="default" size="compact-xs" onClick={() => setImporting(true)}>
        Import a file…
      </Button>
    </>
  );
  return (
    <Modal opened onClose={onClose} title={`${EXTERNAL_TITLE} of ${book}`} size={940} closeOnClickOutside={false}>
      <Stack gap="sm">
        <Text size="xs" c="dimmed">
          A consensus, a broker’s or a counterparty’s price of one unit, in the unit of the mark. It gives the verdict
          where we cannot price the trade, and stands beside our own prices elsewhere.
        </Text>
        <ExternalForm run={run} book={book} date={date} firstTrade={trade} />
        <Panel title="Kept with the book" actions={actions} flush h={270}>
          <Loaded query={kept}>
            {(prices) => (
              <DataGrid
                id="external"
                rows={prices}
                columns={EXTERNAL_COLUMNS}
                rowId={keyOf}
                chosenId={chosenKey}
                onChoose={(price) => setChosenKey(keyOf(price))}
                overlayNoRowsTemplate="None yet."
              />
            )}
          </Loaded>
        </Panel>
        <ErrorNotice error={removal.error ?? validation.error} />
        <Group justify="space-between" wrap="nowrap">
          <Text size="xs" c="dimmed">
            They count from the next run on, which has its own decisions. This run stays as it is.
          </Text>
          <Group gap="xs" flex="none">
            <Button variant="default" onClick={onClose}>
              Close
            </Button>
            <Button loading={validation.isPending} onClick={() => validation.mutate({ book, date, overrides })}>
              Validate {date} again
            </Button>
          </Group>
        </Group>
      </Stack>
    </Modal>
  );
}
