/** Roboto has the Latin, Greek and Cyrillic alphabets, their marks, punctuation and currency signs. */
const UNPRINTABLE = /[^\n -~\u00a0-\u036f\u0374-\u052f\u1e00-\u1fff\u2010-\u2027\u2030-\u2044\u20a0-\u20bf№™−≈≠≤≥√∞]/gu;

/** A character that the font lacks prints as its code, so that two different names never look alike. */
export function pdfText(text: string): string {
  return text
    .normalize('NFC')
    .replace(/\r\n?/g, '\n')
    .replace(UNPRINTABLE, (character) =>
      /\s/.test(character) ? ' ' : `[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]`,
    );
}
