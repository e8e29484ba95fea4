import { Checkbox, FileInput, Stack, Text, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactElement, useState } from 'react';
import type { SignerRole } from '../../../main/signing/statement.ts';
import type { KeyListing } from '../../../main/workflows/signing/keys.ts';
import { call } from '../../api/connection.ts';
import { readChosenFile } from '../../api/files.ts';
import { Fingerprint } from '../../components/sign-off/signature.tsx';
import { ChangedMeanwhile } from '../../components/states/changed-meanwhile.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { type DialogProps, type FieldReader, FormDialog } from './form-dialog.tsx';
import { AdministratorFields, administratorIn, PassphraseField } from './key-fields.tsx';

interface MemberProps extends DialogProps {
  /** Those held here. */
  keys: KeyListing[];
  member: KeyListing;
}

const ROLE_TEXTS: Record<SignerRole, string> = {
  prepare: 'Prepare and supersede runs',
  approve: 'Approve or reject what another person prepared',
  administer: 'Change the register',
};

export function StartRegisterDialog({ member, onClose }: Omit<MemberProps, 'keys'>): ReactElement {
  const [roles, setRoles] = useState<SignerRole[]>(['prepare', 'administer']);
  const key = member.fingerprint;
  const submit = (field: FieldReader): Promise<unknown> =>
    call('register.change', { key, passphrase: field('passphrase'), member: key, roles });
  return (
    <FormDialog title="Start the register" submitLabel="Sign the first entry" onSubmit={submit} onClose={onClose}>
      <Notice tone="info">
        {member.name} signs the first entry, and becomes the administrator who admits the others.
      </Notice>
      <RoleChoice roles={roles} onChange={setRoles} fixed="administer" />
      <PassphraseField data-autofocus />
    </FormDialog>
  );
}

/** Without a member, it takes one from a public key file. */
export function RolesDialog({
  keys,
  member,
  onClose,
}: Omit<MemberProps, 'member'> & { member?: KeyListing }): ReactElement {
  const [roles, setRoles] = useState<SignerRole[]>(member?.roles.length ? member.roles : ['approve']);
  const [basedOn, setBasedOn] = useState(member?.roles);
  const reading = useMutation({
    mutationFn: async (chosen: File) => {
      const file = await readChosenFile(chosen);
      return { file, ...(await call('keys.inspect', { file })) };
    },
  });
  const person = member ?? reading.data;
  const submit = async (field: FieldReader): Promise<unknown> => {
    const wanted = member?.fingerprint ?? reading.data?.file;
    if (!wanted) throw new Error('Choose a public key file.');
    if (roles.length === 0) throw new Error('Choose at least one role. To take them all away, revoke the key.');
    return call('register.change', {
      ...administratorIn(field),
      member: wanted,
      roles,
      basedOn,
      comment: field('comment'),
    });
  };
  const title = member ? `Roles of ${member.name}` : 'Register a key from another machine';
  return (
    <FormDialog title={title} submitLabel="Sign the change" onSubmit={submit} onClose={onClose}>
      {!member && (
        <FileInput label="Public key file" placeholder="Choose…" onChange={(file) => file && reading.mutate(file)} />
      )}
      <ErrorNotice error={reading.error} />
      {person && (
        <Text size="xs">
          Confirm with {person.name} that this is their fingerprint: <Fingerprint value={person.fingerprint} />
        </Text>
      )}
      {member && String(member.roles) !== String(basedOn) && (
        <ChangedMeanwhile
          lines={[`The roles of ${member.name} are now: ${member.roles.join(', ') || 'none'}.`]}
          label="I have seen this"
          onAccept={() => setBasedOn(member.roles)}
        />
      )}
      <RoleChoice roles={roles} onChange={setRoles} />
      <TextInput name="comment" label="Comment (optional)" maxLength={2000} />
      <AdministratorFields keys={keys} />
    </FormDialog>
  );
}

export function RevokeDialog({ keys, member, onClose }: MemberProps): ReactElement {
  const submit = (field: FieldReader): Promise<unknown> =>
    call('register.change', {
      ...administratorIn(field),
      member: member.fingerprint,
      roles: [],
      comment: field('comment'),
    });
  return (
    <FormDialog title={`Revoke the key of ${member.name}`} submitLabel="Revoke" onSubmit={submit} onClose={onClose}>
      <Notice tone="warning">This cannot be undone. What the key signed before still holds, and is marked.</Notice>
      <TextInput name="comment" label="Comment (optional)" maxLength={2000} data-autofocus />
      <AdministratorFields keys={keys} />
    </FormDialog>
  );
}

interface RoleChoiceProps {
  roles: SignerRole[];
  onChange(roles: SignerRole[]): void;
  fixed?: SignerRole;
}

function RoleChoice({ roles, onChange, fixed }: RoleChoiceProps): ReactElement {
  return (
    <Checkbox.Group label="May" size="xs" value={roles} onChange={(chosen) => onChange(chosen as SignerRole[])}>
      <Stack gap={6} mt={4}>
        {Object.entries(ROLE_TEXTS).map(([role, text]) => (
          <Checkbox key={role} value={role} label={text} disabled={role === fixed} />
        ))}
      </Stack>
    </Checkbox.Group>
  );
}
