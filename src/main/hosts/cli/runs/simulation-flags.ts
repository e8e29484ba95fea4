import { type Command, Option } from 'commander';
import {
  LEAST_PATHS,
  MOST_PATHS,
  MOST_STEPS_PER_YEAR,
  SAMPLERS,
  SCHEMES,
  type SimulationSettings,
} from '../../../../engine/simulation/settings.ts';
import { integerFlag, numberFlag } from '../input/flag-values.ts';

export type SimulationFlags = Partial<SimulationSettings>;

export function addSimulationFlags(command: Command): Command {
  return command
    .optionsGroup('Simulation:')
    .option(
      '--paths <n>',
      'Monte Carlo paths; with --target-error, the most to use',
      integerFlag(LEAST_PATHS, MOST_PATHS),
    )
    .option('--seed <n>', 'the seed of the random numbers', integerFlag(0))
    .addOption(new Option('--sampler <name>', 'the kind of random numbers').choices(SAMPLERS))
    .addOption(new Option('--scheme <name>', 'how the variance is stepped').choices(SCHEMES))
    .option('--steps-per-year <n>', 'the least number of time steps a year', integerFlag(1, MOST_STEPS_PER_YEAR))
    .option('--target-error <fraction>', 'stop when the standard error is this fraction of the price', numberFlag)
    .option('--antithetic', 'use antithetic paths')
    .option('--no-antithetic', 'do not use antithetic paths')
    .option('--control-variates', 'use control variates')
    .option('--no-control-variates', 'do not use control variates')
    .optionsGroup('Options:');
}

/** Only what the user typed, to lay over a policy's or a preset's settings. */
export function simulationSettingsOf(flags: SimulationFlags): Partial<SimulationSettings> {
  const { paths, seed, sampler, scheme, stepsPerYear, targetError, antithetic, controlVariates } = flags;
  const typed = { paths, seed, sampler, scheme, stepsPerYear, targetError, antithetic, controlVariates };
  return Object.fromEntries(Object.entries(typed).filter(([, value]) => value !== undefined));
}
