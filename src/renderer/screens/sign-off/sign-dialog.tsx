import { NativeSelect, Text, Textarea } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { editsSummary } from '../../../common/book-words.ts';
import type { RunStep } from '../../../main/signing/statement.ts';
import type { Credentials } from '../../../main/workflows/signing/keys.ts';
import type { SignOffView } from '../../../main/workflows/signing/view.ts';
import { describeEffect } from '../../../presentation/decision-effect.ts';
import { STEP_ROLES } from '../../../presentation/sign-off-words.ts';
import { call } from '../../api/connection.ts';
import { saveFile } from '../../api/files.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Notice } from '../../components/states/notice.tsx';
import { SigningWarnings } from './effect.tsx';
import { type DialogProps, type FieldReader, FormDialog } from './form-dialog.tsx';
import {
  AdministratorFields,
  administratorIn,
  administratorsAmong,
  createKeyFrom,
  keyChoice,
  NewKeyFields,
  PassphraseField,
} from './key-fields.tsx';

/** What must happen to the register before the chosen key can sign. */
type RegisterRoute = 'none' | 'start' | 'administrator' | 'elsewhere';

const NEW_KEY = 'new';

const WORDS: Record<RunStep, { title: string; submit: string; meaning: string }> = {
  prepare: {
    title: 'Sign as preparer',
    submit: 'Sign',
    meaning: 'You sign the inputs, the policy, the results and the decisions. After that none of them can be changed.',
  },
  approve: {
    title: 'Approve the run',
    submit: 'Sign the approval',
    meaning: 'You sign what the preparer signed, and their signature. You must be another person.',
  },
  reject: {
    title: 'Reject the run',
    submit: 'Sign the rejection',
    meaning: 'A rejection is final. The preparer can validate again and supersede this run.',
  },
  supersede: {
    title: 'Supersede the run',
    submit: 'Sign',
    meaning: 'This run and its signatures are kept, and marked as replaced. The new run needs its own sign-off.',
  },
};

const ADMISSION_NOTICES: Record<Exclude<RegisterRoute, 'none'>, string> = {
  start:
    'This workspace has no register of signers yet. Signing starts it, with you as a preparer and as the ' +
    'administrator who admits the others.',
  administrator: 'Your key does not have this role in the register yet. An administrator can grant it now.',
  elsewhere:
    'The register does not give this key that role, and cannot be changed from here. Save your public key and send ' +
    'it to an administrator. If the run came in an evidence file, ask for a new file once the key is registered.',
};

function admissionOf(view: SignOffView, isEntitled: boolean): RegisterRoute {
  if (isEntitled) return 'none';
  if (!view.hasRegister) return 'start';
  return view.register?.isOwn !== false && administratorsAmong(view.keys).length > 0 ? 'administrator' : 'elsewhere';
}

/** Makes the key and enters it in the register on the way, where that is needed. */
export function SignDialog({ view, step, onClose }: DialogProps & { view: SignOffView; step: RunStep }): ReactElement {
  const role = STEP_ROLES[step];
  const keys = view.keys.filter(({ isRevoked, isPreparer }) => !isRevoked && !(role === 'approve' && isPreparer));
  const likeliest = keys.find(({ roles }) => roles.includes(role)) ?? keys.find(({ roles }) => roles.length === 0);
  const [chosen, choose] = useState(likeliest?.fingerprint ?? NEW_KEY);
  const [shown] = useState(view.hashes ?? undefined);
  const heldRoles = view.keys.find(({ fingerprint }) => fingerprint === chosen)?.roles ?? [];
  const admission = admissionOf(view, heldRoles.includes(role));

  const identify = async (field: FieldReader): Promise<Credentials> => {
    if (chosen !== NEW_KEY) return { key: chosen, passphrase: field('passphrase') };
    const credentials = await createKeyFrom(field);
    choose(credentials.key);
    return credentials;
  };
  const submit = async (field: FieldReader): Promise<unknown> => {
    const signer = await identify(field);
    if (admission === 'elsewhere') return saveFile(await call('keys.exportPublic', { key: signer.key }));
    if (admission !== 'none') {
      const administrator = admission === 'start' ? signer : administratorIn(field);
      await call('register.change', { ...administrator, member: signer.key, roles: [...heldRoles, role] });
    }
    const successor = field('successor') || undefined;
    return call('signOff.sign', { ...signer, run: view.runId, step, comment: field('comment'), successor, shown });
  };

  const canSign = admission !== 'elsewhere';
  const needsReason = step === 'reject' || step === 'supersede';
  const submitLabel = canSign ? WORDS[step].submit : 'Save my public key';
  return (
    <FormDialog title={WORDS[step].title} submitLabel={submitLabel} onSubmit={submit} onClose={onClose}>
      <Text size="xs" c="dimmed">
        Run {view.runId}. {WORDS[step].meaning}
      </Text>
      {!needsReason && view.effect && view.decisions.length > 0 && <Text size="xs">{describeEffect(view.effect)}</Text>}
      {!needsReason && view.edits.length > 0 && (
        <Notice tone="warning">
          {editsSummary(view.edits)} They are listed under “Hand edits”, and you sign them too.
        </Notice>
      )}
      {!needsReason && <SigningWarnings view={view} />}
      {step === 'supersede' && <SuccessorField runId={view.runId} />}
      {keys.length > 0 && (
        <NativeSelect
          label="Your key"
          value={chosen}
          onChange={(event) => choose(event.currentTarget.value)}
          data={[...keys.map(keyChoice), { value: NEW_KEY, label: 'Make a new key…' }]}
        />
      )}
      {chosen === NEW_KEY && (
        <Text size="xs">This first signature makes your personal key, which the passphrase protects.</Text>
      )}
      {chosen === NEW_KEY ? <NewKeyFields /> : canSign && <PassphraseField data-autofocus />}
      {canSign && (
        <Textarea
          name="comment"
          label={needsReason ? 'Reason' : 'Comment (optional)'}
          maxLength={2000}
          required={needsReason}
          withAsterisk={false}
        />
      )}
      {admission !== 'none' && <Notice tone="info">{ADMISSION_NOTICES[admission]}</Notice>}
      {admission === 'administrator' && <AdministratorFields keys={view.keys} />}
    </FormDialog>
  );
}

function SuccessorField({ runId }: { runId: string }): ReactElement {
  const runs = useApiQuery('runs.list', {}).data ?? [];
  const choices = runs
    .filter(({ id, headline }) => id !== runId && headline !== null)
    .map(({ id, bookName }) => ({ value: id, label: `${id} · ${bookName}` }));
  return (
    <NativeSelect
      name="successor"
      label="Replaced by"
      data={choices}
      error={choices.length === 0 && 'There is no other finished run. Validate the book again first.'}
      required
      withAsterisk={false}
    />
  );
}
