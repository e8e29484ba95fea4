// What a block of paths carries from step to step, beside its log spot.
import { scratchRow } from './row';

/** The variance, or the volatility where that is the model's state. */
export const volatilityState = scratchRow();
/** The diffusion's variance over the step just taken. */
export const stepVariance = scratchRow();

/** A step's coefficients arrive as floats, in the order of the scheme's file under ../schemes. */
export function coefficient(coefficients: usize, index: usize): v128 {
  return v128.load32_splat(coefficients + 4 * index);
}
