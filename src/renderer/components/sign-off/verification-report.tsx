import { Group, List, Stack, Table, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { capitalised, formatCount, formatMoment } from '../../../common/format.ts';
import type { Check, Verification } from '../../../main/workflows/signing/verification.ts';
import { STEP_LABELS } from '../../../presentation/sign-off-words.ts';
import { Tag } from '../layout/tag.tsx';
import { Notice } from '../states/notice.tsx';
import { SignOffTag } from './sign-off-tag.tsx';
import { Fingerprint, StandingTag } from './signature.tsx';

const MOST_PROBLEMS_SHOWN = 20;

export function VerificationReport({ verification }: { verification: Verification }): ReactElement {
  const { ok, checks, problems, notes, runs, logAnchor } = verification;
  return (
    <Stack gap="xs">
      {ok ? (
        <Notice tone="good" title="All holds">
          Nothing that was checked has been altered.
        </Notice>
      ) : (
        <Notice tone="bad" title={`Not verified: ${formatCount(problems.length, 'problem')}`}>
          Do not rely on what is named below. Get a sound copy, or restore a backup.
        </Notice>
      )}
      <Table>
        <Table.Tbody>
          {checks.map((check) => (
            <CheckRow key={check.name} check={check} />
          ))}
        </Table.Tbody>
      </Table>
      {notes.map((note) => (
        <Notice key={note} tone="info">
          {note}
        </Notice>
      ))}
      {ok && logAnchor && (
        <Text size="xs">
          Log anchor <Fingerprint value={logAnchor} />. Keep it outside the workspace: checked later, it shows that
          nothing up to now was cut or rewritten.
        </Text>
      )}
      {runs.map((run) => (
        <SignedRun key={run.runId} run={run} />
      ))}
    </Stack>
  );
}

function CheckRow({ check: { name, summary, problems } }: { check: Check }): ReactElement {
  return (
    <Table.Tr style={{ verticalAlign: 'top' }}>
      <Table.Th scope="row" w={120}>
        {name}
      </Table.Th>
      <Table.Td w={76}>{problems.length === 0 ? <Tag tone="good">Holds</Tag> : <Tag tone="bad">Fails</Tag>}</Table.Td>
      <Table.Td style={{ overflowWrap: 'anywhere' }}>
        {problems.length === 0 ? (
          capitalised(summary)
        ) : (
          <List size="xs">
            {problems.slice(0, MOST_PROBLEMS_SHOWN).map((problem) => (
              <List.Item key={problem}>{problem}</List.Item>
            ))}
          </List>
        )}
      </Table.Td>
    </Table.Tr>
  );
}

function SignedRun({ run }: { run: Verification['runs'][number] }): ReactElement {
  return (
    <Stack gap={2}>
      <Group gap="xs">
        <Text fw={600}>Run {run.runId}</Text>
        <SignOffTag status={run.status} />
      </Group>
      {run.signatures.map((signature) => (
        <Group key={signature.step} gap="xs" fz="xs">
          {STEP_LABELS[signature.step]} by {signature.name}, {formatMoment(signature.at)}
          <Fingerprint value={signature.fingerprint} />
          <StandingTag signature={signature} />
        </Group>
      ))}
    </Stack>
  );
}
