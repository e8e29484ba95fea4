import { z } from 'zod';
import { loadPolicy, policyChoices, policyHistory, setPolicy } from '../../workflows/runs/policy.ts';
import { tryNewDefaults } from '../../workflows/runs/policy-trial.ts';
import {
  acceptNewDefaults,
  declineNewDefaults,
  offerNewDefaults,
  savePolicy,
} from '../../workflows/runs/policy-upgrade.ts';
import { activity, command, query } from '../operation.ts';

const nothing = z.strictObject({});
const edit = z.strictObject({ note: z.string().trim().max(2000).default(''), basedOn: z.int().optional() });
const setting = z.strictObject({ name: z.string().min(1).max(200), text: z.string().max(100_000) });

export const policyOperations = {
  'policy.get': query(z.strictObject({ version: z.int().optional() }), (context, { version }) =>
    loadPolicy(context, version),
  ),
  'policy.history': query(nothing, policyHistory),
  'policy.choices': query(nothing, policyChoices),
  // The workflow checks the policy, so that a fault is named by its own path.
  'policy.save': command(edit.extend({ policy: z.record(z.string(), z.unknown()) }), savePolicy),
  'policy.set': command(edit.extend({ settings: z.array(setting).min(1).max(1000) }), setPolicy),
  'policy.offer': query(nothing, offerNewDefaults),
  'policy.tryOffer': activity(
    'Comparison',
    z.strictObject({ run: z.string().min(1).max(100).optional() }),
    tryNewDefaults,
  ),
  'policy.acceptOffer': command(edit, acceptNewDefaults),
  'policy.declineOffer': command(edit.pick({ note: true }), declineNewDefaults),
};
