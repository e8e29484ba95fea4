import { z } from 'zod';
import { commentSchema, decisionSchema } from '../../signing/decision.ts';
import { nameSchema } from '../../signing/person.ts';
import { ROLES, RUN_STEPS, runHashesSchema } from '../../signing/statement.ts';
import { namedFileSchema } from '../../support/files.ts';
import { decide, tryAdjustedMark, undecide } from '../../workflows/signing/decisions.ts';
import { exportEvidence } from '../../workflows/signing/export-evidence.ts';
import {
  changePassphrase,
  createKey,
  credentialsSchema,
  exportPrivateKey,
  exportPublicKey,
  importKey,
  listKeys,
  newPassphraseSchema,
  passphraseSchema,
} from '../../workflows/signing/keys.ts';
import { readLog } from '../../workflows/signing/log.ts';
import { openEvidence } from '../../workflows/signing/open-evidence.ts';
import { showDecisionOutcome } from '../../workflows/signing/outcome.ts';
import { planReconfirmation, reconfirm } from '../../workflows/signing/reconfirm.ts';
import { changeRegister, inspectKeyFile, showRegister } from '../../workflows/signing/register.ts';
import { signRun } from '../../workflows/signing/steps.ts';
import { verifyEvidence, verifyRun } from '../../workflows/signing/verify-evidence.ts';
import { anchorSchema, verifyWorkspace } from '../../workflows/signing/verify-workspace.ts';
import { viewSignOff } from '../../workflows/signing/view.ts';
import { activity, command, query } from '../operation.ts';

const nothing = z.strictObject({});
const run = z.string().max(200).default('latest');
const file = namedFileSchema;
const comment = commentSchema.default('');
const tradeIds = z.array(z.string()).min(1);
const decisionEdit = z.strictObject({ run, basedOn: z.array(decisionSchema).optional() });

const decideSchema = decisionEdit.extend({
  trades: z.union([tradeIds, z.literal('open-breaches'), z.literal('open-exceptions')]),
  decision: decisionSchema.shape.decision,
  comment: decisionSchema.shape.comment,
  adjustedMark: z.number().optional(),
  owner: decisionSchema.shape.owner,
});

const reconfirmable = z.union([tradeIds, z.literal('open-exceptions')]);
const reconfirmSchema = decisionEdit.extend({
  trades: reconfirmable,
  comment: decisionSchema.shape.comment.optional(),
  owner: decisionSchema.shape.owner,
});

const signSchema = credentialsSchema.extend({
  run,
  step: z.enum(RUN_STEPS),
  comment,
  successor: z.string().max(200).optional(),
  shown: runHashesSchema.optional(),
});

const registerSchema = credentialsSchema.extend({
  member: z.union([credentialsSchema.shape.key, file]),
  roles: z.array(z.enum(ROLES)),
  basedOn: z.array(z.enum(ROLES)).optional(),
  comment,
});

const evidenceSchema = z.strictObject({
  file,
  recompute: z.boolean().default(true),
  compare: z.boolean().default(true),
});

export const signOffOperations = {
  'keys.list': query(nothing, listKeys),
  'keys.create': command(z.strictObject({ name: nameSchema, passphrase: newPassphraseSchema }), createKey),
  'keys.changePassphrase': command(credentialsSchema.extend({ newPassphrase: newPassphraseSchema }), changePassphrase),
  'keys.exportPublic': query(credentialsSchema.pick({ key: true }), exportPublicKey),
  'keys.exportPrivate': command(credentialsSchema, exportPrivateKey),
  'keys.import': command(z.strictObject({ file, passphrase: passphraseSchema }), importKey),
  'keys.inspect': query(z.strictObject({ file }), inspectKeyFile),
  'register.show': query(nothing, showRegister),
  'register.change': command(registerSchema, changeRegister),
  'signOff.outcome': query(z.strictObject({ run }), showDecisionOutcome),
  'signOff.view': query(z.strictObject({ run }), viewSignOff),
  'signOff.decide': command(decideSchema, decide),
  'signOff.tryMark': query(z.strictObject({ run, trade: z.string(), mark: z.number() }), tryAdjustedMark),
  'signOff.planReconfirmation': query(z.strictObject({ run, trades: reconfirmable }), planReconfirmation),
  'signOff.reconfirm': command(reconfirmSchema, reconfirm),
  'signOff.undecide': command(decisionEdit.extend({ trades: tradeIds }), undecide),
  'signOff.sign': command(signSchema, signRun),
  'evidence.export': command(z.strictObject({ run }), exportEvidence),
  'evidence.open': activity('Opening evidence', z.strictObject({ file }), openEvidence),
  'verify.evidence': activity('Verification', evidenceSchema, verifyEvidence),
  'verify.run': activity('Verification', z.strictObject({ run }), verifyRun),
  'verify.workspace': query(z.strictObject({ anchors: z.array(anchorSchema).default([]) }), verifyWorkspace),
  'log.read': query(z.strictObject({ containing: z.string().optional(), last: z.int().min(1).optional() }), readLog),
};
