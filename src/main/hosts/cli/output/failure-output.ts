import type { Failure } from '../../../support/failure.ts';

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;

/** Sets the exit code, and under --json prints the failure as the one document. */
export function endWithFailure({ kind, message }: Failure): void {
  if (process.argv.includes('--json')) console.log(JSON.stringify({ error: { kind, message } }, null, 2));
  process.exitCode = kind === 'input' ? EXIT_BAD_INPUT : EXIT_FAILED;
}
