// What a block of paths carries from step to step, beside its log spot.
import { ROW_BYTES } from './row';

/** The variance, or the volatility where that is the model's state. */
export const volatilityState = memory.data(<i32>ROW_BYTES, 16);
/** The diffusion's variance over the step just taken. */
export const stepVariance = memory.data(<i32>ROW_BYTES, 16);
/** The step's length times the slope of the variance against the log spot, for the bridge. */
export const varianceSlopes = memory.data(<i32>ROW_BYTES, 16);
