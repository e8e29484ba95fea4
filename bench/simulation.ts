import { formatDuration, formatFixed } from '../src/common/format.ts';
import { flatTermStructure } from '../src/engine/market/term-structure.ts';
import { dynamicsOf } from '../src/engine/models/index.ts';
import type { ModelParameters } from '../src/engine/models/model.ts';
import type { BarrierContract } from '../src/engine/products/catalogue/barrier.ts';
import type { Contract } from '../src/engine/products/contract.ts';
import type { CellPrices, SimulationRequest } from '../src/engine/simulation/request.ts';
import { type SimulationSettings, simulationSettingsSchema } from '../src/engine/simulation/settings.ts';
import { simulate } from '../src/engine/simulation/simulate.ts';
import { EngineClient } from '../src/main/compute/engine-client.ts';
import { forkChild } from '../src/main/compute/fork-child.ts';
import { quantLibPeer } from './quantlib.ts';
import { type BenchSection, report, timed } from './section.ts';

/** The Heston model of the reference exotics. */
export const HESTON = { v0: 0.08, kappa: 1.32, theta: 0.07, volOfVol: 0.43, rho: -0.77 };
/** Far outside Feller's condition, the default scheme needs its exponential branch, and at last shorter steps. */
const ROUGHER_MODELS: [string, ModelParameters][] = [
  ['volOfVol 0.8', { ...HESTON, volOfVol: 0.8 }],
  ['the DAX fit, volOfVol 3.3', { v0: 0.1912, kappa: 15.56, theta: 0.0746, volOfVol: 3.295, rho: -0.512 }],
];
const RATE = 0.025;
const YEARS = 3;
const STEPS = 750;
const PEER_PATHS = 4000;
/** QuantLib 1.29 on the machine where the targets were set, for when it is not installed. */
const RECORDED_PEER_SPEED = 2.3e6;
const REPEATS = 3;
export const TARGET_ERROR = 0.001;

export const CALL = { optionType: 'call', strike: 100, start: 0, maturity: YEARS } as const;
const UP_AND_OUT: BarrierContract = {
  kind: 'barrier',
  ...CALL,
  barrier: 160,
  direction: 'up',
  knock: 'out',
  monitoring: { kind: 'daily' },
  rebate: 0,
  rebateTiming: 'maturity',
};
/** With their control variates, and the six vanilla checks that every run has. */
const CONTRACTS: Contract[] = [
  UP_AND_OUT,
  { ...UP_AND_OUT, optionType: 'put', direction: 'down', barrier: 60 },
  {
    kind: 'cliquet',
    start: 0,
    maturity: YEARS,
    resets: [1, 2, 3],
    lastResetLevel: 100,
    accruedReturn: 0,
    localFloor: -0.08,
    localCap: 0.08,
    globalFloor: 0,
    globalCap: null,
  },
];

export const simulationSection: BenchSection = {
  name: 'simulation',
  title: `Monte Carlo: Heston, ${STEPS} steps, two barriers and a cliquet, in CPU time on one thread`,
  async run(): Promise<void> {
    const peer = measurePeer();
    const scalar = Math.max(...Array.from({ length: REPEATS }, scalarLoopSpeed));
    const peerSpeed = peer?.speed ?? RECORDED_PEER_SPEED;
    report(
      peer ? 'QuantLib, its default scheme' : 'QuantLib is not installed; its recorded speed',
      millions(peerSpeed),
    );
    if (peer) report('QuantLib, Euler', millions(peer.eulerSpeed));
    report('a plain TypeScript loop (Euler, Box-Muller on Math.random)', millions(scalar));
    const one = await speedOf('one cell', requestOf(HESTON, 1, { paths: 200_000 }));
    reportRatio('QuantLib', one / peerSpeed, 80);
    reportRatio('the plain loop', one / scalar, 10);
    const eight = await speedOf('eight cells', requestOf(HESTON, 8, { paths: 50_000 }));
    reportRatio('QuantLib', eight / peerSpeed, 200);
    reportRatio('the plain loop', eight / scalar, 25);
    const euler = await speedOf('eight cells, Euler', requestOf(HESTON, 8, { paths: 100_000, scheme: 'euler' }));
    reportRatio("QuantLib's default scheme", euler / peerSpeed, 400);
    if (peer) reportRatio("QuantLib's Euler", euler / peer.eulerSpeed);
    for (const [name, parameters] of ROUGHER_MODELS) {
      reportRatio(
        'QuantLib',
        (await speedOf(`eight cells, ${name}`, requestOf(parameters, 8, { paths: 20_000 }))) / peerSpeed,
      );
    }
    await reportTimesToTarget(peer?.secondsToTarget ?? null);
    await reportThreads();
  },
};

export function requestOf(
  parameters: ModelParameters,
  cells: number,
  settings: Partial<SimulationSettings>,
  contracts = CONTRACTS,
): SimulationRequest {
  return {
    curves: flatTermStructure(100, RATE, 0),
    tradingDays: Array.from({ length: STEPS }, (_, step) => ((step + 1) * YEARS) / STEPS),
    cells: Array.from({ length: cells }, (_, cell) =>
      dynamicsOf('heston', { ...parameters, v0: parameters.v0 * (1 + cell / 100) }),
    ),
    contracts,
    settings: simulationSettingsSchema.parse(settings),
    simulateVanillas: true,
  };
}

function millions(speed: number): string {
  return `${formatFixed(speed / 1e6, 1)} M steps/s`;
}

function reportRatio(against: string, ratio: number, target?: number): void {
  report(
    `  against ${against}`,
    `${formatFixed(ratio, 1)}x`,
    target ? { text: `${target}x`, met: ratio >= target } : undefined,
  );
}

export function cpuSeconds(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1e6;
}

async function measure(request: SimulationRequest): Promise<{ seconds: number; prices: CellPrices }> {
  const start = cpuSeconds();
  const [first] = await simulate(request);
  if (!first.ok) throw new Error(first.reason);
  return { seconds: cpuSeconds() - start, prices: first.value };
}

/** The best of a few runs, on pseudo-random numbers as for the peers. Steps that the scheme adds within a day are not counted. */
async function speedOf(what: string, request: SimulationRequest): Promise<number> {
  const settings: SimulationSettings = { ...request.settings, sampler: 'pseudo-random' };
  let least = Infinity;
  for (let repeat = 0; repeat < REPEATS; repeat++)
    least = Math.min(least, (await measure({ ...request, settings })).seconds);
  const speed = (request.cells.length * request.settings.paths * STEPS) / least;
  report(what, millions(speed));
  return speed;
}

export function measurePeer(): { speed: number; eulerSpeed: number; secondsToTarget: number } | null {
  const peer = quantLibPeer('simulation');
  if (!peer) return null;
  const input = [...Object.values(HESTON), RATE, CALL.strike, YEARS, STEPS, PEER_PATHS].join(' ');
  const runs = Array.from({ length: REPEATS }, () => peer(input).trim().split(/\s+/).map(Number));
  const [seconds, eulerSeconds] = [0, 3].map((column) => Math.min(...runs.map((run) => run[column])));
  const [, price, error] = runs[0];
  return {
    speed: (PEER_PATHS * STEPS) / seconds,
    eulerSpeed: (PEER_PATHS * STEPS) / eulerSeconds,
    secondsToTarget: seconds * (error / price / TARGET_ERROR) ** 2,
  };
}

function scalarLoopSpeed(): number {
  const { v0, kappa, theta, volOfVol, rho } = HESTON;
  const paths = 10_000;
  const years = YEARS / STEPS;
  const start = cpuSeconds();
  let total = 0;
  for (let path = 0; path < paths; path++) {
    let logSpot = 0;
    let highest = 0;
    let variance = v0;
    for (let step = 0; step < STEPS; step++) {
      const radius = Math.sqrt(-2 * Math.log(1 - Math.random()));
      const angle = 2 * Math.PI * Math.random();
      const normal = radius * Math.cos(angle);
      const integral = Math.max(variance, 0) * years;
      const spotNormal = rho * normal + Math.sqrt(1 - rho * rho) * radius * Math.sin(angle);
      logSpot += RATE * years - integral / 2 + Math.sqrt(integral) * spotNormal;
      variance += kappa * (theta * years - integral) + volOfVol * Math.sqrt(integral) * normal;
      highest = Math.max(highest, logSpot);
    }
    if (highest < Math.log(UP_AND_OUT.barrier / 100)) total += Math.max(100 * Math.exp(logSpot) - CALL.strike, 0);
  }
  if (!(total > 0)) throw new Error('The plain loop priced nothing.');
  return (paths * STEPS) / (cpuSeconds() - start);
}

async function reportTimesToTarget(peerSeconds: number | null): Promise<void> {
  const secondsFor = async (contract: Contract, settings: Partial<SimulationSettings> = {}): Promise<string> => {
    const { seconds, prices } = await measure(
      requestOf(HESTON, 1, { paths: 1e8, targetError: TARGET_ERROR, ...settings }, [contract]),
    );
    return `${formatDuration(seconds)}, ${formatFixed(prices.paths / 1000, 0)}k paths`;
  };
  report('to a standard error of 0.1%: a call', await secondsFor({ kind: 'european', ...CALL }));
  if (peerSeconds !== null)
    report('  QuantLib with plain paths, scaled up from its run above', formatDuration(peerSeconds));
  report('to a standard error of 0.1%: the up-and-out call', await secondsFor(UP_AND_OUT));
  report(
    '  on plain pseudo-random paths',
    await secondsFor(UP_AND_OUT, { sampler: 'pseudo-random', antithetic: false, controlVariates: false }),
  );
}

async function reportThreads(): Promise<void> {
  const request = requestOf(HESTON, 8, { paths: 200_000 });
  const secondsOn = async (threads: number): Promise<number> => {
    const engine = new EngineClient({ fork: forkChild, threads });
    const run = (): Promise<unknown> => engine.run('simulate', request, new AbortController().signal);
    try {
      await run();
      return Math.min((await timed(run)).seconds, (await timed(run)).seconds);
    } finally {
      engine.close();
    }
  };
  const ratio = (await secondsOn(1)) / (await secondsOn(2));
  report('two threads against one, in wall time', `${formatFixed(ratio, 2)}x`, { text: '1.8x', met: ratio >= 1.8 });
}
