import { SimpleGrid, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { SignOffView } from '../../../main/workflows/signing/view.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { Fingerprint } from '../../components/sign-off/signature.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { Effect, SigningWarnings } from './effect.tsx';
import { RecomputeButton } from './evidence-buttons.tsx';
import { Exceptions } from './exceptions.tsx';
import { HandEdits } from './hand-edits.tsx';
import { Steps } from './steps.tsx';

export function RunSignOff({ run }: { run: string }): ReactElement {
  const query = useApiQuery('signOff.view', { run });
  return (
    <Loaded query={query}>
      {(view) =>
        view.status === 'altered' ? (
          <Notice tone="bad" title="This run was altered after it was signed. Its signatures no longer hold.">
            {[...view.problems, 'Verify the workspace on the Log screen, and restore a backup.'].join('\n')}
          </Notice>
        ) : (
          <>
            {view.register?.isOwn === false && (
              <Notice tone="info" title="The signers are in the register of another workspace">
                It came with the evidence file. Anyone can start a register, so confirm its fingerprint with its owner:{' '}
                <Fingerprint value={view.register.fingerprint} />
              </Notice>
            )}
            <Steps view={view} />
            <SigningWarnings view={view} />
            <Exceptions view={view} />
            <HandEdits edits={view.edits} />
            <Effect effect={view.effect} />
            <SignedHashes view={view} />
          </>
        )
      }
    </Loaded>
  );
}

function SignedHashes({ view }: { view: SignOffView }): ReactElement {
  const hint =
    'A signature is over these four SHA-256 hashes. Any change to the run or a decision changes one of them.';
  return (
    <Panel title="What is signed" hint={hint} actions={<RecomputeButton run={view.runId} />} flex="none">
      <SimpleGrid cols={{ base: 1, md: 2 }} verticalSpacing={0}>
        {Object.entries(view.hashes ?? {}).map(([part, hash]) => (
          <div key={part}>
            <Text span size="xs" c="dimmed" tt="capitalize" display="inline-block" w={70}>
              {part}
            </Text>
            <Fingerprint value={hash} />
          </div>
        ))}
      </SimpleGrid>
    </Panel>
  );
}
