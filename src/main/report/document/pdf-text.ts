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

/** A line may end after a space, or after a hyphen, a slash or a bar that is not a figure's own. */
const WORD_ENDS = /(?<= )(?! )|(?<=\p{L}[-/]|\|)(?=[^ ])/u;
/** Against rounding, where a column is exactly as wide as its text. */
const SLACK = 0.01;

export function wordsOf(text: string): string[] {
  return text.split(WORD_ENDS);
}

/** The lines of a text in a given width. A word that is wider than that is broken between letters. */
export function wrapped(text: string, width: number, widthOf: (text: string) => number): string[] {
  const fits = (line: string): boolean => widthOf(line.trimEnd()) <= width + SLACK;
  return text.split('\n').flatMap((paragraph) => {
    if (fits(paragraph)) return paragraph;
    const lines = [''];
    for (const word of wordsOf(paragraph)) {
      for (const piece of fits(word) ? [word] : word) {
        const line = lines[lines.length - 1];
        if (line === '' || fits(line + piece)) lines[lines.length - 1] += piece;
        else lines.push(piece);
      }
    }
    return lines.map((line) => line.trimEnd());
  });
}
