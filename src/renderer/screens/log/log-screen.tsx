import { Button, Code, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { formatSome } from '../../../common/format.ts';
import type { LogListing, LogRow } from '../../../main/workflows/signing/log.ts';
import { LOG_COLUMNS } from '../../../presentation/tables/sign-off.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Page } from '../../components/layout/page.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Tag } from '../../components/layout/tag.tsx';
import { Fingerprint } from '../../components/sign-off/signature.tsx';
import { VerificationDialog, VerifyFileButton } from '../../components/sign-off/verify-buttons.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';

const idOf = ({ sequence }: LogRow): string => String(sequence);

export function LogScreen(): ReactElement {
  const query = useApiQuery('log.read', {});
  const verifying = useApiMutation('verify.workspace');
  const [anchor, setAnchor] = useState('');
  const actions = (
    <>
      <VerifyFileButton />
      <TextInput
        aria-label="Log anchor"
        placeholder="Log anchor from a report (optional)"
        w={250}
        value={anchor}
        onChange={(event) => setAnchor(event.currentTarget.value.trim())}
      />
      <Button loading={verifying.isPending} onClick={() => verifying.mutate({ anchors: anchor ? [anchor] : [] })}>
        Verify the workspace
      </Button>
    </>
  );
  return (
    <Page title="Log" actions={actions}>
      <Loaded query={query}>{(log) => <Entries log={log} />}</Loaded>
      <VerificationDialog title="Verification of the workspace" verifying={verifying} />
    </Page>
  );
}

function Entries({ log: { entries, problems } }: { log: LogListing }): ReactElement {
  const newestFirst = useMemo(() => entries.toReversed(), [entries]);
  const [search, setSearch] = useState('');
  const [chosenId, setChosenId] = useState<string>();
  const chosen = newestFirst.find((entry) => idOf(entry) === chosenId) ?? newestFirst.at(0);
  if (!chosen && problems.length === 0) {
    return (
      <EmptyState title="Nothing has happened yet">Imports, runs, decisions and signatures will show here.</EmptyState>
    );
  }
  const actions = (
    <>
      {problems.length === 0 && <Tag tone="good">Chain unbroken</Tag>}
      <TextInput
        aria-label="Search the log"
        placeholder="Search"
        onChange={(event) => setSearch(event.currentTarget.value)}
      />
    </>
  );
  const hint = 'Each entry holds the hash of the one before it, so an edit or a gap breaks the chain.';
  return (
    <>
      {problems.length > 0 && (
        <Notice tone="bad" title="The log was altered">
          {formatSome(problems.map((problem) => problem.slice(0, -1)))}. Verify the workspace to see what else was.
        </Notice>
      )}
      <Panel title="Entries" hint={hint} actions={actions} flush flex={1} mih={240}>
        <DataGrid
          id="log"
          rows={newestFirst}
          columns={LOG_COLUMNS}
          rowId={idOf}
          chosenId={chosen && idOf(chosen)}
          onChoose={(entry) => setChosenId(idOf(entry))}
          quickFilterText={search}
        />
      </Panel>
      {chosen && <EntryDetails entry={chosen} />}
    </>
  );
}

function EntryDetails({ entry }: { entry: LogRow }): ReactElement {
  return (
    <Panel title={`Entry ${entry.sequence}`} flex="none">
      <SimpleGrid cols={2}>
        <Stack gap={0}>
          <Text lineClamp={3} mb={6} style={{ overflowWrap: 'anywhere' }}>
            {entry.summary}
          </Text>
          <Text size="xs" c="dimmed">
            Its hash
          </Text>
          <Fingerprint value={entry.hash} />
          <Text size="xs" c="dimmed" mt={6}>
            The hash of the entry before it
          </Text>
          <Fingerprint value={entry.previousHash} />
        </Stack>
        <Code block h={140} fz={10} tabIndex={0}>
          {JSON.stringify(entry.details, null, 2)}
        </Code>
      </SimpleGrid>
    </Panel>
  );
}
