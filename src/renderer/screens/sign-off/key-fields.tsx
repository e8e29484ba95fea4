import { Group, NativeSelect, PasswordInput, type PasswordInputProps, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Credentials, KeyListing } from '../../../main/workflows/signing/keys.ts';
import { call } from '../../api/connection.ts';
import type { FieldReader } from './form-dialog.tsx';

const SHORTEST_PASSPHRASE = 8;

export function keyChoice({ name, fingerprint }: KeyListing): { value: string; label: string } {
  return { value: fingerprint, label: `${name} (${fingerprint.slice(0, 9)})` };
}

export function PassphraseField(props: PasswordInputProps): ReactElement {
  return (
    <PasswordInput name="passphrase" label="Passphrase" autoComplete="off" required withAsterisk={false} {...props} />
  );
}

export function NewPassphraseFields(): ReactElement {
  return (
    <Group grow align="flex-start" gap="xs">
      <PassphraseField
        name="newPassphrase"
        label="New passphrase"
        minLength={SHORTEST_PASSPHRASE}
        description={`At least ${SHORTEST_PASSPHRASE} characters. It cannot be recovered.`}
        inputWrapperOrder={['label', 'input', 'description']}
      />
      <PassphraseField name="repeatedPassphrase" label="The same again" />
    </Group>
  );
}

export function newPassphraseIn(field: FieldReader): string {
  if (field('newPassphrase') !== field('repeatedPassphrase')) throw new Error('The two passphrases differ.');
  return field('newPassphrase');
}

export function NewKeyFields(): ReactElement {
  return (
    <>
      <TextInput
        name="name"
        label="Your name"
        placeholder="As reports will show it"
        maxLength={100}
        required
        withAsterisk={false}
        data-autofocus
      />
      <NewPassphraseFields />
    </>
  );
}

export async function createKeyFrom(field: FieldReader): Promise<Credentials> {
  const passphrase = newPassphraseIn(field);
  const { fingerprint } = await call('keys.create', { name: field('name'), passphrase });
  return { key: fingerprint, passphrase };
}

export function administratorsAmong(keys: readonly KeyListing[]): KeyListing[] {
  return keys.filter(({ roles }) => roles.includes('administer'));
}

export function AdministratorFields({ keys }: { keys: readonly KeyListing[] }): ReactElement {
  return (
    <Group grow gap="xs">
      <NativeSelect name="administrator" label="Administrator" data={administratorsAmong(keys).map(keyChoice)} />
      <PassphraseField name="administratorPassphrase" label="Administrator’s passphrase" />
    </Group>
  );
}

export function administratorIn(field: FieldReader): Credentials {
  return { key: field('administrator'), passphrase: field('administratorPassphrase') };
}
