import { z } from 'zod';
import { isFields } from '../../../common/merge.ts';
import { checkSettings } from '../../calibration/calibrate.ts';
import { EXACT_FUNCTIONAL, FULL_PROCEDURE } from '../../calibration/cell.ts';
import { functionals } from '../../calibration/functionals/index.ts';
import { InputError } from '../../errors.ts';
import { derivedModels } from '../../models/derived.ts';
import { gridModels } from '../../models/index.ts';
import { products } from '../../products/index.ts';
import { sameName } from '../verdict/trade-facts.ts';
import { BASES, type Policy, type PolicyChange, policySchema } from './policy.ts';

type Section = Record<string, unknown>;

/** Checked once they are laid over the policy. */
const sectionSchema = z.record(z.string(), z.unknown());

/** One run's departures from the policy. */
export const overridesSchema = z
  .strictObject({ basis: z.enum(BASES), calibration: sectionSchema, simulation: sectionSchema })
  .partial();
export type Overrides = z.infer<typeof overridesSchema>;

/** The schema, and then that every model, functional and product it names exists. */
export function checkPolicy(draft: unknown): Policy {
  const policy = policySchema.parse(draft);
  checkSettings(policy.calibration);
  if (policy.referenceCell) {
    const { model, functional, procedure } = policy.referenceCell;
    gridModels.get(model);
    if (!derivedModels.has(model)) functionals.get(functional);
    else if (functional !== EXACT_FUNCTIONAL || procedure !== FULL_PROCEDURE) {
      throw new InputError(
        `${model} has one cell: its functional is "${EXACT_FUNCTIONAL}" and its procedure "${FULL_PROCEDURE}".`,
      );
    }
  }
  for (const model of policy.baskets.models) gridModels.get(model);
  for (const functional of policy.baskets.functionals) functionals.get(functional);
  for (const exclusion of policy.exclusions) {
    for (const model of exclusion.models) gridModels.get(model);
    for (const product of exclusion.products) products.get(product);
  }
  for (const { product } of policy.rules) if (product !== null) products.get(product);
  const scopes = policy.rules.map(({ product, desk }) => `${product ?? 'any product'} on ${desk ?? 'any desk'}`);
  const repeated = scopes.find((scope, index) => scopes.findIndex((other) => sameName(scope, other)) < index);
  if (repeated) throw new InputError(`There are two threshold rules for ${repeated}. Merge them.`);
  return policy;
}

export function withOverrides(policy: Policy, { basis, calibration, simulation }: Overrides): Policy {
  return checkPolicy({
    ...policy,
    basis: basis ?? policy.basis,
    calibration: { ...policy.calibration, ...calibration },
    simulation: { ...policy.simulation, ...simulation },
  });
}

/** Every setting by its dotted path. A list is one setting. */
export function settingsOf(section: Section, prefix = ''): [path: string, text: string][] {
  return Object.entries(section).flatMap(([key, value]): [string, string][] =>
    isFields(value) ? settingsOf(value, `${prefix}${key}.`) : [[prefix + key, textOf(value)]],
  );
}

const NONE = 'none';

function textOf(value: unknown): string {
  if (!Array.isArray(value)) return String(value ?? NONE);
  return value.every((item) => typeof item === 'string') ? value.join(',') || NONE : JSON.stringify(value);
}

export function changesBetween(from: Policy, to: Policy): PolicyChange[] {
  const [before, after] = [from, to].map((policy) => new Map(settingsOf(policy)));
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((path) => ({ path, from: before.get(path) ?? NONE, to: after.get(path) ?? NONE }))
    .filter((change) => change.from !== change.to);
}

/** Sets one setting from text as `settingsOf` writes it. The result is still to be checked. */
export function withSetting(section: Section, [key, ...deeper]: readonly string[], text: string): Section {
  const present = Object.hasOwn(section, key) ? section[key] : undefined;
  if (Array.isArray(present) && deeper.length > 0) {
    throw new InputError(`"${key}" is a list, and is set as a whole, in JSON as "policy show" prints it.`);
  }
  if (deeper.length === 0) return { ...section, [key]: settingFrom(text, present) };
  const inner = withSetting(isFields(present) ? present : {}, deeper, text);
  // In a table such as the exchange rates, "none" takes the entry out.
  const isRemoval = text === NONE && deeper.length === 1 && TABLES.includes(key);
  return { ...section, [key]: isRemoval ? withoutKey(inner, deeper[0]) : inner };
}

const TABLES = ['rates', 'bounds', 'regionLimits'];

function withoutKey(section: Section, unwanted: string): Section {
  return Object.fromEntries(Object.entries(section).filter(([key]) => !sameName(key, unwanted)));
}

function settingFrom(text: string, present: unknown): unknown {
  if (text === NONE) return Array.isArray(present) ? [] : null;
  try {
    return JSON.parse(text);
  } catch {
    return Array.isArray(present) ? text.split(',').map((item) => item.trim()) : text;
  }
}
