// A message is read in the app or in a terminal, so its advice names both the screen and the command.

export const VERIFY_ADVICE = 'Verify the workspace, on the Log screen or with "plumbline verify".';

/** Where something is done about keys or the register. `command` is what follows "plumbline". */
export function underKeysOr(command: string): string {
  return `under "Keys and register" on the Sign-off screen, or with "plumbline ${command}"`;
}
