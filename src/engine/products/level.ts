import { z } from 'zod';

export const levelSchema = z.strictObject({
  value: z.number().positive('must be above zero'),
  /** True: `value` is a multiple of the spot on the start date, so 1.1 is 110%. */
  relative: z.boolean(),
});

export const levelOrZeroSchema = levelSchema.extend({ value: z.number().min(0, 'cannot be negative') });

/** A strike or a barrier. */
export type Level = z.infer<typeof levelSchema>;

export const absoluteLevel = (value: number): Level => ({ value, relative: false });
export const relativeLevel = (value: number): Level => ({ value, relative: true });

/** For sentences: seven digits hide the noise of 1.1 x 100. */
export function figureText(value: number): string {
  return String(Number(value.toPrecision(7)));
}

export function percentText(fraction: number): string {
  return `${figureText(fraction * 100)}%`;
}

export function levelText({ value, relative }: Level): string {
  return relative ? percentText(value) : figureText(value);
}

export function isLevel(term: unknown): term is Level {
  return typeof term === 'object' && term !== null && 'relative' in term;
}
