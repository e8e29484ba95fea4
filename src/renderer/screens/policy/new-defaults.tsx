import { Button, Group, Modal, Stack, Table, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatCount } from '../../../common/format.ts';
import {
  describeKept,
  OFFER_SUMMARY,
  OFFERED_COLUMNS,
  type PolicyOffer,
  TRIAL_FIGURE_COLUMNS,
  TRIAL_TRADE_COLUMNS,
  trialFigures,
  trialHeading,
} from '../../../presentation/policy-offer.ts';
import { type Column, cellText } from '../../../presentation/tables/column.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Notice } from '../../components/states/notice.tsx';

/** Shown until the owner of a workspace from release 0.1.0 has accepted or declined. */
export function NewDefaultsNotice(): ReactElement | null {
  const offer = useApiQuery('policy.offer', {}).data;
  if (!offer?.isPending) return null;
  return (
    <Notice
      tone="info"
      title="New defaults are on offer"
      action={<OfferButton offer={offer} label="See what would change…" />}
    >
      {OFFER_SUMMARY}
    </Notice>
  );
}

/** The way back to the offer once the notice has gone. */
export function NewDefaultsButton(): ReactElement | null {
  const offer = useApiQuery('policy.offer', {}).data;
  if (!offer || offer.isPending || offer.changes.length === 0) return null;
  return <OfferButton offer={offer} label="Compare with the new defaults…" />;
}

function OfferButton({ offer, label }: { offer: PolicyOffer; label: string }): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <Button variant="default" onClick={() => setOpen(true)}>
        {label}
      </Button>
      <Modal opened={isOpen} onClose={close} title="What the new defaults would change" size={920}>
        <Offer offer={offer} onDone={close} />
      </Modal>
    </>
  );
}

function Offer({ offer, onDone }: { offer: PolicyOffer; onDone(): void }): ReactElement {
  const { version, isPending, changes, kept } = offer;
  const [note, setNote] = useState('');
  const accept = useApiMutation('policy.acceptOffer');
  const decline = useApiMutation('policy.declineOffer');
  return (
    <Stack gap="sm">
      <Text>Every other setting stays as you have it. Earlier runs keep their policy, figures and signatures.</Text>
      <TextTable columns={OFFERED_COLUMNS} rows={changes} />
      {kept.map((change) => (
        <Text key={change.path}>{describeKept(change)}</Text>
      ))}
      <Trial />
      <ErrorNotice error={accept.error ?? decline.error} title="The policy is as it was" />
      <Group gap="xs" wrap="nowrap">
        <TextInput
          aria-label="Reason for the decision"
          placeholder="Why, for the log"
          flex={1}
          maxLength={2000}
          value={note}
          onChange={({ currentTarget }) => setNote(currentTarget.value)}
        />
        {isPending && (
          <Button variant="default" loading={decline.isPending} onClick={() => decline.mutate({ note })}>
            Keep my policy
          </Button>
        )}
        <Button
          loading={accept.isPending}
          onClick={() => accept.mutate({ note, basedOn: version }, { onSuccess: onDone })}
        >
          Accept as version {version + 1}
        </Button>
      </Group>
    </Stack>
  );
}

/** In pixels. The list of trades grows with its rows, up to a limit. */
const LIST_HEIGHTS = { frame: 70, row: 28, most: 280 };

function Trial(): ReactElement | null {
  const hasRun = useApiQuery('runs.list', {}).data?.some(({ headline }) => headline !== null);
  const { data: trial, error, isPending, mutate } = useApiMutation('policy.tryOffer');
  if (!hasRun) return null;
  if (!trial) {
    return (
      <>
        <Group gap="xs">
          <Button variant="default" loading={isPending} onClick={() => mutate({})}>
            Show the effect on the latest run
          </Button>
          <Text size="xs" c="dimmed">
            It takes as long as a validation under the new defaults, and stores nothing.
          </Text>
        </Group>
        <ErrorNotice error={error} />
      </>
    );
  }
  const { length } = trial.trades;
  return (
    <>
      <Text>{trialHeading(trial)}</Text>
      <TextTable columns={TRIAL_FIGURE_COLUMNS} rows={trialFigures(trial)} />
      <Text fw={600}>{length > 0 ? formatCount(length, 'verdict') : 'No verdict'} would change</Text>
      {length > 0 && (
        <Stack gap={0} h={Math.min(LIST_HEIGHTS.frame + LIST_HEIGHTS.row * length, LIST_HEIGHTS.most)}>
          <DataGrid id="policy-trial" rows={trial.trades} columns={TRIAL_TRADE_COLUMNS} />
        </Stack>
      )}
    </>
  );
}

/** For a few rows of sentences, which a grid would cut short. The first column tells the rows apart. */
function TextTable<Row>({ columns, rows }: { columns: Column<Row>[]; rows: Row[] }): ReactElement {
  const texts = rows.map((row) => columns.map((column) => cellText(column.cell(row), column)));
  return (
    <Table layout="fixed" fz="xs" verticalSpacing={4} withTableBorder>
      <Table.Thead>
        <Table.Tr>
          {columns.map(({ title }) => (
            <Table.Th key={title}>{title}</Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {texts.map((cells) => (
          <Table.Tr key={cells[0]} style={{ verticalAlign: 'top' }}>
            {columns.map(({ title }, at) => (
              <Table.Td key={title}>{cells[at]}</Table.Td>
            ))}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
