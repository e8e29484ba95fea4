import { type Command, Option } from 'commander';
import type { Overrides } from '../../../../engine/risk/policy/changes.ts';
import { BASES, type Basis } from '../../../../engine/risk/policy/policy.ts';
import { addCalibrationFlags, type CalibrationFlags, calibrationOverridesOf } from '../calibration/flags.ts';
import { addSimulationFlags, type SimulationFlags, simulationSettingsOf } from './simulation-flags.ts';

/** The flags by which one run departs from the policy. */
export type OverrideFlags = { basis?: Basis } & CalibrationFlags & SimulationFlags;

export function addOverrideFlags(command: Command): Command {
  const description = 'judge on the prices anchored to the market, or on the prices as fitted';
  command.optionsGroup('Verdicts:').addOption(new Option('--basis <name>', description).choices(BASES));
  return addCalibrationFlags(addSimulationFlags(command));
}

export function overridesOf(flags: OverrideFlags): Overrides {
  return { basis: flags.basis, calibration: calibrationOverridesOf(flags), simulation: simulationSettingsOf(flags) };
}
