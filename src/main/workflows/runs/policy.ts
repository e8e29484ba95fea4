import { functionalTitle } from '../../../common/functional-names.ts';
import { functionals } from '../../../engine/calibration/functionals/index.ts';
import { InputError } from '../../../engine/errors.ts';
import { derivedModels } from '../../../engine/models/derived.ts';
import { gridModels } from '../../../engine/models/index.ts';
import { products } from '../../../engine/products/index.ts';
import { changesBetween, checkPolicy, withSetting } from '../../../engine/risk/policy/changes.ts';
import { defaultPolicy, type Policy, type PolicyChange } from '../../../engine/risk/policy/policy.ts';
import { transact } from '../../store/file/database.ts';
import { insertPolicy, type PolicyVersion, selectPolicies } from '../../store/runs/policies.ts';
import { BUILT_IN_VERSION } from '../../support/first-policy.ts';
import { hashOf } from '../../support/hash.ts';
import { listBooks, loadBook } from '../book/books.ts';
import type { Context } from '../context.ts';

export interface PolicyHistoryEntry extends PolicyVersion {
  /** Against the version before. */
  changes: PolicyChange[];
}

/** Oldest first. */
export function allVersions(context: Context): PolicyVersion[] {
  const stored = selectPolicies(context.db);
  return stored.length > 0 ? stored : [{ ...BUILT_IN_VERSION, createdAt: null, policy: defaultPolicy() }];
}

export function currentPolicy(context: Context): PolicyVersion {
  const versions = allVersions(context);
  return versions[versions.length - 1];
}

export function loadPolicy(context: Context, version?: number): PolicyVersion {
  if (version === undefined) return currentPolicy(context);
  const versions = allVersions(context);
  const found = versions.find((one) => one.version === version);
  if (!found) throw new InputError(`The policy has no version ${version}. The latest is ${versions.length}.`);
  return found;
}

/** Newest first. */
export function policyHistory(context: Context): PolicyHistoryEntry[] {
  const versions = allVersions(context);
  return versions
    .map((one, index) => ({
      ...one,
      changes: index === 0 ? [] : changesBetween(versions[index - 1].policy, one.policy),
    }))
    .reverse();
}

/** Stores the built-in first version at its first use, so that a later release's defaults cannot change it. */
export function pinCurrentPolicy(context: Context): PolicyVersion {
  const current = currentPolicy(context);
  if (current.createdAt === null) insertPolicy(context.db, { ...current, createdAt: context.now() });
  return current;
}

export interface PolicyEdit {
  note: string;
  /** The version that was edited. If another has been saved since, the edit is refused. */
  basedOn?: number;
}

export function setPolicy(
  context: Context,
  { settings, ...edit }: PolicyEdit & { settings: { name: string; text: string }[] },
): PolicyHistoryEntry {
  return changePolicy(context, edit, (policy) =>
    settings.reduce<Record<string, unknown>>(
      (draft, { name, text }) => withSetting(draft, name.split('.'), text),
      policy,
    ),
  );
}

/** An edit that changes nothing makes no version. */
export function changePolicy(
  context: Context,
  { note, basedOn }: PolicyEdit,
  edit: (policy: Policy) => unknown,
): PolicyHistoryEntry {
  return transact(context.db, () => {
    const current = currentPolicy(context);
    if (basedOn !== undefined && basedOn !== current.version) {
      throw new InputError(
        `Version ${current.version} was saved while you edited version ${basedOn}. Make your changes to it instead.`,
      );
    }
    const policy = checkPolicy(edit(current.policy));
    const changes = changesBetween(current.policy, policy);
    if (changes.length === 0) return { ...current, changes };
    const version = pinCurrentPolicy(context).version + 1;
    const saved = { version, createdAt: context.now(), createdBy: context.actor, note, policy };
    insertPolicy(context.db, saved);
    const summary = `Policy version ${version}: ${note || changes.map(({ path }) => path).join(', ')}`;
    context.log('policy.change', { summary, version, changes, policyHash: hashOf(policy) });
    return { ...saved, changes };
  });
}

export interface PolicyChoices {
  products: { value: string; label: string }[];
  models: { value: string; label: string; isDerived: boolean }[];
  functionals: { value: string; label: string }[];
  desks: string[];
}

/** What a threshold rule, an exclusion or the baskets' grid can name. */
export function policyChoices(context: Context): PolicyChoices {
  const trades = listBooks(context).flatMap(({ id }) => loadBook(context, id).trades);
  return {
    functionals: functionals.ids.map((id) => ({ value: id, label: functionalTitle(id) })),
    products: products.all.map(({ id, label }) => ({ value: id, label })),
    models: gridModels.all.map(({ id, label }) => ({ value: id, label, isDerived: derivedModels.has(id) })),
    desks: [...new Set(trades.flatMap(({ desk }) => desk ?? []))].sort(),
  };
}
