// Records that TypeScript writes as 32-bit words, in this order (../batch/layout.ts). They are only ever cast, never built.

@unmanaged
export class Step {
  /** In years. */
  start: f32;
  end: f32;
  /** More than one where it is a stride. */
  stopCount: usize;
  /** The step's length times the slope of the variance against the log spot. */
  varianceSlope: f32;
  /** Of the log spot. */
  drift: f32;
  /** A table of floats, in the order of its Stepper in engine/volatility. Steps may share it. */
  coefficients: usize;
}

/** The end of a step, or a date within it. ../sampling/stops.ts writes these. */
@unmanaged
export class Stop {
  /** The times of the stop before, and of this one. */
  start: f32;
  end: f32;
  /** How much of its step has gone, and the change in the log forward over that. */
  share: f32;
  growth: f32;
  step: usize;
  /** 1 where it is a date of the grid. */
  closesDate: i32;
  /** 0 where nothing needs the spot there. */
  isRead: i32;
}

@unmanaged
export class Clock {
  intensity: f32;
  logMean: f32;
  logVol: f32;
  varianceMean: f32;
  logPerVariance: f32;
  /** Its first year's random stream. Underlyings that share one jump together. */
  stream: u32;
}

@unmanaged
export class Cell {
  kernel: i32;
  initialState: f32;
  steps: usize;
  stepCount: usize;
  stops: usize;
  stopCount: usize;
  normals: usize;
  /** A row for each stop (./stride.ts); 0 where no date within a stride is read. */
  wobbles: usize;
  /** In place of those, where the underlying is correlated with earlier ones (./joint.ts). `mixCount` is otherwise 0. */
  mix: usize;
  mixCount: usize;
  /** Of the angle that the two mixed normals are then turned by. */
  turnCosine: f32;
  turnSine: f32;
  /** A row of unit exponentials for each stop; 0 where nothing is monitored continuously. */
  exponentials: usize;
  /** A table for each step (./leverage.ts); 0 where the volatility does not depend on the spot. */
  leverage: usize;
  /** A float for each step, for the quanto drift (./joint.ts); 0 where there is none. */
  quantoPulls: usize;
  clocks: usize;
  clockCount: usize;
  /** The first clock's first jumps on each path (./jumps.ts); 0 where they are drawn like the rest. */
  leadingJumps: usize;
  /** The clock that ticks on every path at time 0, or -1. */
  openingClock: i32;
  /** Room for two list heads a stop, and for the block's jumps. */
  jumpLists: usize;
  jumps: usize;
  jumpsEnd: usize;
}

export function stepAt(cell: Cell, index: usize): Step {
  return changetype<Step>(cell.steps + index * offsetof<Step>());
}

export function clockAt(cell: Cell, index: usize): Clock {
  return changetype<Clock>(cell.clocks + index * offsetof<Clock>());
}

export function stopAt(stops: usize, index: usize): Stop {
  return changetype<Stop>(stops + index * offsetof<Stop>());
}
