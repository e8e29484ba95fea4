import { Anchor, Box, Button, Group, SimpleGrid, Stack, Text } from '@mantine/core';
import { type ReactElement, type ReactNode, useState } from 'react';
import { formatMoment } from '../../../common/format.ts';
import type { RunSignature } from '../../../main/signing/sign-off.ts';
import type { RunStep } from '../../../main/signing/statement.ts';
import type { SignOffView } from '../../../main/workflows/signing/view.ts';
import { DECISION_LABELS, describeExceptions } from '../../../presentation/sign-off-words.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { Tag } from '../../components/layout/tag.tsx';
import { Fingerprint, StandingTag } from '../../components/sign-off/signature.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { ReportMenu } from '../../runs/report-menu.tsx';
import { linkTo } from '../../shell/route.ts';
import { ExportEvidenceButton } from './evidence-buttons.tsx';
import { SignDialog } from './sign-dialog.tsx';

interface StepProps {
  view: SignOffView;
  onSign(step: RunStep): void;
}

/** The way from a draft to a signed report, with the next thing to do as the one filled button. */
export function Steps({ view }: { view: SignOffView }): ReactElement {
  const [signing, setSigning] = useState<RunStep | null>(null);
  const supersession = view.signatures.find(({ step }) => step === 'supersede');
  return (
    <>
      {supersession && (
        <Notice tone="warning" title="This run was superseded">
          {supersession.name} replaced it with run{' '}
          <Anchor fz="xs" underline="always" href={linkTo('sign-off', { run: view.supersededBy ?? undefined })}>
            {view.supersededBy}
          </Anchor>{' '}
          on {formatMoment(supersession.at)}: {supersession.comment}
        </Notice>
      )}
      <SimpleGrid cols={{ base: 2, md: 4 }} spacing={10} flex="none">
        <SettleStep view={view} />
        <PrepareStep view={view} onSign={setSigning} />
        <ApproveStep view={view} onSign={setSigning} />
        <ReportStep view={view} onSign={setSigning} />
      </SimpleGrid>
      {signing && <SignDialog view={view} step={signing} onClose={() => setSigning(null)} />}
    </>
  );
}

function SettleStep({ view: { exceptions, openExceptions, decisions } }: Pick<StepProps, 'view'>): ReactElement {
  const needed = exceptions.filter(({ needsDecision }) => needsDecision);
  const counts = Object.entries(DECISION_LABELS)
    .map(([kind, label]) => ({ label, count: decisions.filter(({ decision }) => decision === kind).length }))
    .filter(({ count }) => count > 0);
  const state = openExceptions > 0 ? <Tag tone="warning">{openExceptions} open</Tag> : <Tag tone="good">Done</Tag>;
  return (
    <Panel title="1. Settle exceptions" actions={state}>
      <Text fw={600}>
        {needed.length === 0
          ? 'None needs a decision'
          : `${needed.length - openExceptions} of ${needed.length} settled`}
      </Text>
      <Text size="xs">{describeExceptions(needed)}</Text>
      <Text size="xs">{counts.map(({ label, count }) => `${label} ${count}`).join(' · ')}</Text>
      {openExceptions > 0 && <Hint>Each needs a decision and a comment.</Hint>}
    </Panel>
  );
}

function PrepareStep({ view, onSign }: StepProps): ReactElement {
  const preparation = view.signatures.at(0);
  return (
    <Panel title="2. Prepare" actions={preparation && <Tag tone="good">Signed</Tag>}>
      {preparation ? (
        <Signer signature={preparation} />
      ) : (
        <Pending hint="The preparer signs the run and its decisions, which freezes them.">
          <Button disabled={view.openExceptions > 0} onClick={() => onSign('prepare')}>
            Sign as preparer…
          </Button>
        </Pending>
      )}
    </Panel>
  );
}

function ApproveStep({ view, onSign }: StepProps): ReactElement {
  const review = view.signatures.find(({ step }) => step === 'approve' || step === 'reject');
  const isWaiting = view.status === 'prepared';
  const state = review?.step === 'reject' ? <Tag tone="bad">Rejected</Tag> : review && <Tag tone="good">Signed</Tag>;
  return (
    <Panel title="3. Approve" actions={state}>
      {review ? (
        <Signer signature={review} />
      ) : (
        <Pending hint="Another person signs, here or on their own machine from the evidence file.">
          <Button disabled={!isWaiting} onClick={() => onSign('approve')}>
            Approve…
          </Button>
          <Button disabled={!isWaiting} variant="default" onClick={() => onSign('reject')}>
            Reject…
          </Button>
        </Pending>
      )}
    </Panel>
  );
}

function ReportStep({ view: { runId, status }, onSign }: StepProps): ReactElement {
  const standing = status === 'approved' ? 'The report names both signers.' : 'Only an approved report is final.';
  return (
    <Panel title="4. Report">
      <Pending hint={`${standing} The evidence file lets anyone recompute the run.`}>
        <ReportMenu run={runId} />
        <ExportEvidenceButton run={runId} />
        {status !== 'draft' && status !== 'superseded' && (
          <Button variant="default" onClick={() => onSign('supersede')}>
            Supersede…
          </Button>
        )}
      </Pending>
    </Panel>
  );
}

function Signer({ signature }: { signature: RunSignature }): ReactElement {
  const { name, at, fingerprint, comment, registeredBy } = signature;
  return (
    <Stack gap={2} align="flex-start" style={{ overflowWrap: 'anywhere' }}>
      <Text fw={600}>{name}</Text>
      <Hint>{formatMoment(at)}</Hint>
      <Fingerprint value={fingerprint} />
      <Group gap={6}>
        <StandingTag signature={signature} />
        {registeredBy && <Hint>entered by {registeredBy}</Hint>}
      </Group>
      <Box fz="xs" mah={52} style={{ overflowY: 'auto' }}>
        {comment}
      </Box>
    </Stack>
  );
}

function Pending({ hint, children }: { hint: string; children: ReactNode }): ReactElement {
  return (
    <Stack gap={8} justify="space-between" flex={1}>
      <Hint>{hint}</Hint>
      <Group gap={6}>{children}</Group>
    </Stack>
  );
}

function Hint({ children }: { children: ReactNode }): ReactElement {
  return (
    <Text size="xs" c="dimmed">
      {children}
    </Text>
  );
}
