import { userInfo } from 'node:os';

/** The operating system's name for whoever runs the program. */
export function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user id that has no entry in the password file.
    return `uid ${process.getuid?.()}`;
  }
}
