import { findBrowser } from '../support/browser.ts';

/** Without a browser the run stops here with one message, and not with one for each test. */
export default function requireBrowser(): void {
  findBrowser();
}
