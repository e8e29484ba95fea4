export interface BenchOptions {
  /** `--small`: the rows of `equal-error` take few trades and paths, which shows that they work and measures nothing. */
  isSmall: boolean;
}

export interface BenchSection {
  /** `npm run bench -- NAME` runs this section alone. */
  name: string;
  /** A name that runs it with others. */
  group?: string;
  title: string;
  /** Takes minutes: left out of a plain `npm run bench`, and run by name or with `all`. */
  long?: boolean;
  run(options: BenchOptions): Promise<void>;
}

/** One line of results: what was measured, the figure and, where there is a target, whether it was met. */
export function report(what: string, figure: string, target?: { text: string; met: boolean }): void {
  const verdict = target ? `  target ${target.text}: ${target.met ? 'met' : 'MISSED'}` : '';
  console.log(`  ${what.padEnd(62)} ${figure.padStart(16)}${verdict}`);
}

export async function timed<Value>(work: () => Value | Promise<Value>): Promise<{ value: Value; seconds: number }> {
  const start = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - start) / 1000 };
}
