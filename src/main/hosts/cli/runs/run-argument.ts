import { Argument } from 'commander';

const RUN_HELP = "a run's id, or the start or end of it";

export function optionalRun(fallback = 'the latest'): Argument {
  return new Argument('[run]', `${RUN_HELP} (default: ${fallback})`);
}

export function requiredRun(): Argument {
  return new Argument('<run>', RUN_HELP);
}
