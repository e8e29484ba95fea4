import { z } from 'zod';
import { type IsoDate, isoDateSchema } from '../market/dates.ts';
import { type Level, levelOrZeroSchema, levelSchema } from './level.ts';
import { FREQUENCIES, type Schedule } from './schedule.ts';

export type TermValue = string | number | boolean | Level | IsoDate[] | number[] | Level[] | null | undefined;

/**
 * How a cell is read and a form asks for it. A `level` may be a percentage of the start's spot, an `observation` is a
 * level that the spot had, `money` is per unit, and a `schedule` is a count or a frequency. The plurals are lists.
 */
export type FieldKind =
  | 'choice'
  | 'level'
  | 'observation'
  | 'observations'
  | 'money'
  | 'fraction'
  | 'schedule'
  | 'dates'
  | 'flag'
  | 'count'
  | 'fractions'
  | 'levels';

export interface FieldChoice<Value extends string = string> {
  value: Value;
  label: string;
  /** Other ways to write it. Case, spaces and punctuation never count. */
  spellings: readonly string[];
}

export interface FieldDescription {
  /** The book file's column. */
  column: string;
  /** Other headings that mean the same, between commas. */
  aliases: string;
  label: string;
  help: string;
  kind: FieldKind;
  choices?: readonly FieldChoice[];
  /** Tells what has happened since the start, not what was agreed. */
  past?: boolean;
  /** Changes a payoff, so it is an error on a product that has no such term. */
  decisive?: boolean;
  /** What a sweep of a fraction shows, where ten points either way would make no sense. */
  usualSpan?: { from: number; to: number };
}

/** One term of a product, for the validator, the book reader and the form alike. */
export interface Field<Value extends TermValue = TermValue> extends FieldDescription {
  schema: z.ZodType<Value>;
}

type Description = Omit<FieldDescription, 'kind' | 'choices'>;

const MOST_DATES = 20_000;

/** `usual` is what an empty cell means. Without it, the cell must be filled. */
export function choiceField<const Value extends string>({
  usual,
  ...description
}: Description & { choices: readonly FieldChoice<Value>[]; usual?: NoInfer<Value> }): Field<Value> {
  const schema = z.enum(description.choices.map((choice) => choice.value));
  const field: Field<Value> = { ...description, kind: 'choice', schema };
  return usual === undefined ? field : withDefault(field, usual);
}

export function levelField(description: Description): Field<Level> {
  return { ...description, kind: 'level', schema: levelSchema };
}

export function observationField(description: Description): Field<number | null> {
  return optional({
    ...description,
    past: true,
    kind: 'observation',
    schema: z.number().positive('must be above zero'),
  });
}

export function moneyField(description: Description): Field<number> {
  return { ...description, kind: 'money', schema: z.number().min(0, 'cannot be negative') };
}

export function fractionField(description: Description): Field<number | null> {
  return optional({ ...description, kind: 'fraction', schema: z.number() });
}

/** One value or several, always held as a list. The product checks its length. */
export function fractionsField(description: Description): Field<number[] | null> {
  return optional({ ...description, kind: 'fractions', schema: listOf(z.number()) });
}

/** One value or several, always held as a list. A level of zero is one that the spot is always above. */
export function levelsField(description: Description): Field<Level[] | null> {
  return optional({ ...description, kind: 'levels', schema: listOf(levelOrZeroSchema) });
}

function listOf<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.preprocess((given) => (Array.isArray(given) ? given : [given]), z.array(item).min(1).max(MOST_DATES));
}

export function countField({ least = 0, ...description }: Description & { least?: number }): Field<number | null> {
  const error = `must be a whole number from ${least} to ${MOST_DATES}`;
  return optional({ ...description, kind: 'count', schema: z.int({ error }).min(least, error).max(MOST_DATES, error) });
}

export function flagField(description: Description): Field<boolean | null> {
  return optional({ ...description, kind: 'flag', schema: z.boolean() });
}

export function scheduleField(description: Description): Field<Schedule | null> {
  const error = `must be a whole number from 1 to ${MOST_DATES}, or one of ${FREQUENCIES.join(', ')}`;
  const count = z.int({ error }).min(1, error).max(MOST_DATES, error);
  return optional({ ...description, kind: 'schedule', schema: z.union([count, z.enum(FREQUENCIES)], { error }) });
}

export function datesField(description: Description): Field<IsoDate[] | null> {
  const schema = z.array(isoDateSchema).min(1).max(MOST_DATES);
  return optional({ ...description, kind: 'dates', schema: schema.transform((dates) => dates.toSorted()) });
}

/** A term's values, whether it holds none, one or a list. */
export function itemsOf(term: TermValue | undefined): (string | number | boolean | Level)[] {
  if (Array.isArray(term)) return term;
  return term === null || term === undefined ? [] : [term];
}

export function optional<Value extends TermValue>(field: Field<Value>): Field<Value | null> {
  return { ...field, schema: field.schema.nullable().default(null) };
}

/** Left out of a trade where it is empty, so that trades stored before it existed keep their shape. */
export function omittable<Value extends TermValue>(field: Field<Value>): Field<NonNullable<Value> | undefined> {
  return { ...field, schema: field.schema.nullish().transform((value) => value ?? undefined) };
}

export function withDefault<Value extends TermValue>(field: Field<Value>, value: NoInfer<Value>): Field<Value> {
  return { ...field, schema: z.preprocess((given) => given ?? value, field.schema) };
}
