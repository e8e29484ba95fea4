// A policy of release 0.1.0 keeps its meaning until its owner accepts today's defaults.
import { carryOver, filledFrom, isFields } from '../../../common/merge.ts';
import { changesBetween } from '../../../engine/risk/policy/changes.ts';
import { defaultPolicy, type Policy, policySchema } from '../../../engine/risk/policy/policy.ts';
import type { PolicyOffer } from '../../../presentation/policy-offer.ts';
import { transact } from '../../store/file/database.ts';
import { holdsPolicyOfFirstRelease } from '../../store/runs/policies.ts';
import { loadLogEntries } from '../../store/sign-off/log.ts';
import { FIRST_POLICY, isOfFirstRelease } from '../../support/first-policy.ts';
import { readStored } from '../../support/upgrade.ts';
import type { Context } from '../context.ts';
import { allVersions, changePolicy, currentPolicy, type PolicyEdit, type PolicyHistoryEntry } from './policy.ts';

const DECLINED = 'policy.keep';

function firstDefaults(): Policy {
  return policySchema.parse(readStored('policy', JSON.stringify(FIRST_POLICY)));
}

/** A setting that still has its starting value of 0.1.0 takes today's. Any other is the owner's choice, and stays. */
export function withNewDefaults(policy: Policy): Policy {
  return carryOver(firstDefaults(), policy, defaultPolicy());
}

/** The workspace began under 0.1.0, and no version of its policy has left the fitted basis. */
function followsFirstRelease(context: Context): boolean {
  return holdsPolicyOfFirstRelease(context.db) && allVersions(context).every(({ policy }) => policy.basis === 'fitted');
}

export function offerNewDefaults(context: Context): PolicyOffer {
  const { version, policy } = currentPolicy(context);
  const offered = withNewDefaults(policy);
  const renewed = changesBetween(firstDefaults(), defaultPolicy()).map(({ path }) => path);
  return {
    version,
    isPending: followsFirstRelease(context) && loadLogEntries(context.db, [DECLINED]).length === 0,
    changes: changesBetween(policy, offered),
    kept: changesBetween(offered, defaultPolicy()).filter(({ path }) => renewed.includes(path)),
  };
}

export function acceptNewDefaults(context: Context, { note, basedOn }: PolicyEdit): PolicyHistoryEntry {
  return changePolicy(context, { note: note || 'Accepted the new defaults', basedOn }, withNewDefaults);
}

/** It ends the reminders. The defaults can still be accepted later. */
export function declineNewDefaults(context: Context, { note }: Pick<PolicyEdit, 'note'>): PolicyOffer {
  return transact(context.db, () => {
    const { version, isPending } = offerNewDefaults(context);
    const summary = `Policy version ${version} kept in place of the new defaults${note && `: ${note}`}`;
    if (isPending) context.log(DECLINED, { summary, version });
    return offerNewDefaults(context);
  });
}

/** `notice` says how a policy that names no basis was read, where that is not by today's defaults. */
export function savePolicy(
  context: Context,
  { policy, ...edit }: PolicyEdit & { policy: Record<string, unknown> },
): PolicyHistoryEntry & { notice: string | null } {
  return transact(context.db, () => {
    const { meant, notice } = interpret(context, policy);
    return { ...changePolicy(context, edit, () => meant), notice };
  });
}

function interpret(context: Context, given: Record<string, unknown>): { meant: unknown; notice: string | null } {
  const advice = 'Add "basis": "market" to judge on anchored prices, or see "plumbline policy upgrade".';
  if (!isOfFirstRelease(given)) return { meant: given, notice: null };
  if (hasEveryFirstSection(given)) {
    return {
      meant: readStored('policy', JSON.stringify(filledFrom(FIRST_POLICY, given))),
      notice: `This is a policy of release 0.1.0, which names no basis, so it means the fitted basis. ${advice}`,
    };
  }
  if (!followsFirstRelease(context)) return { meant: given, notice: null };
  return {
    meant: filledFrom(firstDefaults(), given),
    notice:
      'This workspace keeps the defaults of release 0.1.0, so the settings left out take those, and the basis stays ' +
      `fitted. ${advice}`,
  };
}

/** As that release wrote it. Someone who writes a few settings by hand expects the defaults for the rest. */
function hasEveryFirstSection(given: Record<string, unknown>): boolean {
  return Object.entries(FIRST_POLICY).every(([name, first]) =>
    isFields(first) ? isFields(given[name]) : name in given,
  );
}
