import { type LocalVolGrid, localVolAt } from '../src/engine/local-vol/grid.ts';
import { fitMarketSurface } from '../src/engine/local-vol/market-surface.ts';
import { flatTermStructure } from '../src/engine/market/term-structure.ts';
import { mean, median } from '../src/engine/math/statistics.ts';
import { derivedModels } from '../src/engine/models/derived.ts';
import { fitLeverage, particleCountOf } from '../src/engine/simulation/leverage/leverage.ts';
import { leverageAt } from '../src/engine/simulation/leverage/table.ts';
import { buildTimeSteps } from '../src/engine/simulation/plan/time-steps.ts';
import { simulationSettingsSchema } from '../src/engine/simulation/settings.ts';
import { cpuMilliseconds, syntheticChain } from './calibration.ts';
import { quantLibPeer } from './quantlib.ts';
import { type BenchSection, report } from './section.ts';

/** In the order that the peer reads. Feller's condition fails, as it does in most fits. */
const HESTON = { v0: 0.03, kappa: 1.5, theta: 0.05, volOfVol: 0.6, rho: -0.7 };
/** Over one year. */
const STEPS = 365;
const REPEATS = 3;
const OUR_RUNS_A_REPEAT = 5;
const TARGET = 50;
/** QuantLib reads the local vol from a table at these strikes, from 0.2 to 2.2. */
const STRIKES = Array.from({ length: 101 }, (_, at) => 0.2 + at / 50);
/** Where both have particles enough for their leverages to be compared. */
const COMPARED = { fromStep: 90, lowest: 0.85, highest: 1.11 };

const settings = simulationSettingsSchema.parse({});

export const leverageSection: BenchSection = {
  name: 'leverage',
  title: `Leverage of Heston LSV: ${particleCountOf(settings)} particles, ${STEPS} steps (CPU time on one thread, medians)`,
  async run(): Promise<void> {
    const { localVol } = fitMarketSurface(syntheticChain(1750));
    const peer = quantLibPeer('leverage');
    const ours: OurFit[] = [];
    const theirs: PeerFit[] = [];
    // In turn, so that both meet the same load on the machine.
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      for (let run = 0; run < OUR_RUNS_A_REPEAT; run++) ours.push(fitHere(localVol));
      if (peer) theirs.push(fitByQuantLib(peer, localVol));
    }
    const milliseconds = median(ours.map((fit) => fit.milliseconds));
    report('Ours, quadratic-exponential', `${milliseconds.toFixed(0)} ms`);
    if (!peer) return report('QuantLib (libquantlib0-dev and a C++ compiler)', 'not installed');
    const peerMilliseconds = median(theirs.map((fit) => fit.milliseconds));
    report("QuantLib's HestonSLVMCModel, the same scheme", `${peerMilliseconds.toFixed(0)} ms`);
    const ratio = peerMilliseconds / milliseconds;
    report('  times faster', ratio.toFixed(1), { text: String(TARGET), met: ratio >= TARGET });
    report(
      '  largest gap in mean leverage, 3 to 12 months, 86% to 110%',
      `${(100 * largestGap(ours[0], theirs[0])).toFixed(1)}%`,
    );
  },
};

interface OurFit {
  milliseconds: number;
  tables: Float32Array;
}

interface PeerFit {
  milliseconds: number;
  /** By step and strike. */
  leverages: number[][];
}

function fitHere(localVol: LocalVolGrid): OurFit {
  const dates = Array.from({ length: STEPS + 1 }, (_, step) => step / STEPS);
  const [steps] = buildTimeSteps(dates, flatTermStructure(1, 0, 0), settings, [0]);
  const { volatility } = derivedModels.get('heston-lsv-100').dynamics(localVol, HESTON);
  const started = cpuMilliseconds();
  const tables = fitLeverage({ volatility, steps, settings });
  if (!tables) throw new Error('Heston LSV has no leverage.');
  return { milliseconds: cpuMilliseconds() - started, tables };
}

function fitByQuantLib(peer: (input: string) => string, localVol: LocalVolGrid): PeerFit {
  const vols = Array.from({ length: STEPS }, (_, step) =>
    STRIKES.map((strike) => localVolAt(localVol, (step + 0.5) / STEPS, Math.log(strike))),
  );
  const input = [
    ...Object.values(HESTON),
    STEPS,
    particleCountOf(settings),
    STRIKES.length,
    ...STRIKES,
    ...vols.flat(),
  ];
  const [seconds, ...rows] = peer(input.join(' ')).trim().split('\n');
  return { milliseconds: 1000 * Number(seconds), leverages: rows.map((row) => row.trim().split(' ').map(Number)) };
}

/** Shows that both did the same work. The mean over the steps takes out the particles' noise. */
function largestGap({ tables }: OurFit, { leverages }: PeerFit): number {
  const steps = [...leverages.keys()].slice(COMPARED.fromStep);
  const gaps = STRIKES.flatMap((strike, at) => {
    if (strike < COMPARED.lowest || strike > COMPARED.highest) return [];
    const own = mean(steps.map((step) => leverageAt(tables, step, Math.log(strike))));
    return Math.abs(own / mean(steps.map((step) => leverages[step][at])) - 1);
  });
  return Math.max(...gaps);
}
