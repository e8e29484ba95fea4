import { Button, type ButtonProps, Group, Table, Text } from '@mantine/core';
import { type ReactElement, type ReactNode, useState } from 'react';
import { formatMoment } from '../../../common/format.ts';
import type { KeyListing } from '../../../main/workflows/signing/keys.ts';
import type { RegisterListing } from '../../../main/workflows/signing/register.ts';
import { call } from '../../api/connection.ts';
import { saveFile } from '../../api/files.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { Tag } from '../../components/layout/tag.tsx';
import { Fingerprint } from '../../components/sign-off/signature.tsx';
import { announceFailure } from '../../components/states/announce-failure.ts';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { ExportKeyDialog, ImportKeyDialog, NewKeyDialog, PassphraseDialog } from './key-dialogs.tsx';
import { administratorsAmong } from './key-fields.tsx';
import { RevokeDialog, RolesDialog, StartRegisterDialog } from './register-dialogs.tsx';

interface SignersProps {
  keys: KeyListing[];
  register: RegisterListing;
}

export function Signers(): ReactElement {
  const keysQuery = useApiQuery('keys.list', {});
  const registerQuery = useApiQuery('register.show', {});
  return (
    <Loaded query={keysQuery}>
      {(keys) => (
        <Loaded query={registerQuery}>
          {(register) => (
            <>
              {register.problem && (
                <Notice tone="bad" title="The register was altered">
                  {register.problem} Verify the workspace on the Log screen, and restore a backup.
                </Notice>
              )}
              <RegisterPanel keys={keys} register={register} />
              <KeysPanel keys={keys} register={register} />
              {register.changes.length > 0 && <ChangesPanel changes={register.changes} />}
            </>
          )}
        </Loaded>
      )}
    </Loaded>
  );
}

function RegisterPanel({ keys, register: { fingerprint, members } }: SignersProps): ReactElement {
  const cannotChange = administratorsAmong(keys).length === 0;
  const actions = fingerprint && (
    <>
      <Fingerprint value={fingerprint} />
      <Opener label="Register a key from another machine…" variant="default" disabled={cannotChange}>
        {(onClose) => <RolesDialog keys={keys} onClose={onClose} />}
      </Opener>
    </>
  );
  const hint =
    'Who may prepare and who may approve. An administrator signs each change. The fingerprint names the register.';
  return (
    <Panel title="Register" hint={hint} actions={actions} flex="none">
      <KeyTable
        keys={members}
        empty="Not started. The first person to sign a run starts it, or start it from a key below."
      >
        {(member) =>
          !member.isRevoked && (
            <>
              <Opener label="Change roles…" disabled={cannotChange}>
                {(onClose) => <RolesDialog keys={keys} member={member} onClose={onClose} />}
              </Opener>
              <Opener label="Revoke…" disabled={cannotChange}>
                {(onClose) => <RevokeDialog keys={keys} member={member} onClose={onClose} />}
              </Opener>
            </>
          )
        }
      </KeyTable>
    </Panel>
  );
}

function KeysPanel({ keys, register }: SignersProps): ReactElement {
  const savePublicKey = (key: string): Promise<void> =>
    call('keys.exportPublic', { key })
      .then(saveFile)
      .catch((error) => announceFailure('The key was not saved', error));
  const actions = (
    <>
      <Opener label="Import a private key…" variant="default">
        {(onClose) => <ImportKeyDialog onClose={onClose} />}
      </Opener>
      <Opener label="Make a key…" variant="filled">
        {(onClose) => <NewKeyDialog onClose={onClose} />}
      </Opener>
    </>
  );
  const hint = 'Ed25519 keys, each encrypted under its owner’s passphrase. A key can sign once it is in the register.';
  return (
    <Panel title="Keys held in this workspace" hint={hint} actions={actions} flex="none">
      <KeyTable keys={keys} empty="None yet. Each signer makes their own, here or when they first sign.">
        {(key) => (
          <>
            {key.roles.length === 0 && !key.isRevoked && <Admit keys={keys} register={register} member={key} />}
            <Button variant="subtle" size="compact-xs" onClick={() => savePublicKey(key.fingerprint)}>
              Save public key
            </Button>
            <Opener label="Export private key…">{(onClose) => <ExportKeyDialog held={key} onClose={onClose} />}</Opener>
            <Opener label="Passphrase…">{(onClose) => <PassphraseDialog held={key} onClose={onClose} />}</Opener>
          </>
        )}
      </KeyTable>
    </Panel>
  );
}

function Admit({ keys, register, member }: SignersProps & { member: KeyListing }): ReactElement {
  return register.fingerprint === null ? (
    <Opener label="Start the register…">
      {(onClose) => <StartRegisterDialog member={member} onClose={onClose} />}
    </Opener>
  ) : (
    <Opener label="Register…" disabled={administratorsAmong(keys).length === 0}>
      {(onClose) => <RolesDialog keys={keys} member={member} onClose={onClose} />}
    </Opener>
  );
}

function ChangesPanel({ changes }: Pick<RegisterListing, 'changes'>): ReactElement {
  return (
    <Panel title="Changes to the register" flex="none">
      <Table>
        <Head titles={['When', 'Change', 'Signed by', 'Comment']} />
        <Table.Tbody>
          {changes.toReversed().map(({ at, summary, signedBy, comment }) => (
            <Table.Tr key={at + summary}>
              <Table.Td w={170}>{formatMoment(at)}</Table.Td>
              <Table.Td>{summary}</Table.Td>
              <Table.Td>{signedBy}</Table.Td>
              <Table.Td>{comment}</Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Panel>
  );
}

interface KeyTableProps {
  keys: readonly KeyListing[];
  empty: string;
  /** A row's buttons. */
  children(key: KeyListing): ReactNode;
}

function KeyTable({ keys, empty, children }: KeyTableProps): ReactElement {
  if (keys.length === 0) return <Text c="dimmed">{empty}</Text>;
  return (
    <Table>
      <Head titles={['Name', 'Fingerprint', 'May', 'Actions']} />
      <Table.Tbody>
        {keys.map((key) => (
          <Table.Tr key={key.fingerprint}>
            <Table.Td w={180} style={{ overflowWrap: 'anywhere' }}>
              {key.name}
            </Table.Td>
            <Table.Td w={284}>
              <Fingerprint value={key.fingerprint} />
            </Table.Td>
            <Table.Td w={180}>
              {key.roles.join(', ') || <Tag tone="warning">{key.isRevoked ? 'Revoked' : 'Not in the register'}</Tag>}
            </Table.Td>
            <Table.Td>
              <Group gap={2}>{children(key)}</Group>
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

function Head({ titles }: { titles: string[] }): ReactElement {
  return (
    <Table.Thead>
      <Table.Tr>
        {titles.map((title) => (
          <Table.Th key={title}>{title}</Table.Th>
        ))}
      </Table.Tr>
    </Table.Thead>
  );
}

interface OpenerProps extends Pick<ButtonProps, 'variant' | 'disabled'> {
  label: string;
  children(onClose: () => void): ReactNode;
}

/** A button and the dialog that it opens. */
function Opener({ label, children, ...button }: OpenerProps): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button variant="subtle" size="compact-xs" onClick={() => setOpen(true)} {...button}>
        {label}
      </Button>
      {isOpen && children(() => setOpen(false))}
    </>
  );
}
