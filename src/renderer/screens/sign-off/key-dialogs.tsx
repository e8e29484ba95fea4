import { FileInput, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { KeyListing } from '../../../main/workflows/signing/keys.ts';
import { call } from '../../api/connection.ts';
import { readChosenFile, saveFile } from '../../api/files.ts';
import { type DialogProps, type FieldReader, FormDialog } from './form-dialog.tsx';
import { createKeyFrom, NewKeyFields, NewPassphraseFields, newPassphraseIn, PassphraseField } from './key-fields.tsx';

type HeldKeyProps = DialogProps & { held: KeyListing };

export function NewKeyDialog({ onClose }: DialogProps): ReactElement {
  return (
    <FormDialog title="Make a key" submitLabel="Make the key" onSubmit={createKeyFrom} onClose={onClose}>
      <NewKeyFields />
    </FormDialog>
  );
}

export function ImportKeyDialog({ onClose }: DialogProps): ReactElement {
  const [file, setFile] = useState<File | null>(null);
  const submit = async (field: FieldReader): Promise<unknown> => {
    if (!file) throw new Error('Choose the key file.');
    return call('keys.import', { file: await readChosenFile(file), passphrase: field('passphrase') });
  };
  return (
    <FormDialog title="Import your private key" submitLabel="Import" onSubmit={submit} onClose={onClose}>
      <FileInput
        label="Private key file"
        placeholder="Exported from another workspace"
        value={file}
        onChange={setFile}
      />
      <PassphraseField />
    </FormDialog>
  );
}

export function ExportKeyDialog({ held, onClose }: HeldKeyProps): ReactElement {
  const submit = async (field: FieldReader): Promise<void> =>
    saveFile(await call('keys.exportPrivate', { key: held.fingerprint, passphrase: field('passphrase') }));
  return (
    <FormDialog
      title={`Export the private key of ${held.name}`}
      submitLabel="Export"
      onSubmit={submit}
      onClose={onClose}
    >
      <Text size="xs" c="dimmed">
        For your own use on another machine. It stays encrypted under its passphrase; even so, send it to nobody.
      </Text>
      <PassphraseField data-autofocus />
    </FormDialog>
  );
}

export function PassphraseDialog({ held, onClose }: HeldKeyProps): ReactElement {
  const submit = async (field: FieldReader): Promise<unknown> =>
    call('keys.changePassphrase', {
      key: held.fingerprint,
      passphrase: field('passphrase'),
      newPassphrase: newPassphraseIn(field),
    });
  return (
    <FormDialog
      title={`Change the passphrase of ${held.name}`}
      submitLabel="Change"
      onSubmit={submit}
      onClose={onClose}
    >
      <PassphraseField label="Present passphrase" data-autofocus />
      <NewPassphraseFields />
    </FormDialog>
  );
}
