/** A spreadsheet runs text that starts like a formula. A leading apostrophe keeps it text. */
export function inertText(text: string): string {
  return /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
}
