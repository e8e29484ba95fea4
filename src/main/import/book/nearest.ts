/** Letters added, dropped, changed or swapped with a neighbour (Damerau 1964). */
function editDistance(one: string, other: string): number {
  const rows = [Array.from({ length: other.length + 1 }, (_, at) => at)];
  for (let i = 1; i <= one.length; i++) {
    const row = [i];
    for (let j = 1; j <= other.length; j++) {
      const isSwap = i > 1 && j > 1 && one[i - 1] === other[j - 2] && one[i - 2] === other[j - 1];
      const changed = rows[i - 1][j - 1] + Number(one[i - 1] !== other[j - 1]);
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, changed, isSwap ? rows[i - 2][j - 2] + 1 : Infinity);
    }
    rows.push(row);
  }
  return rows[one.length][other.length];
}

/** The known word that `word` is a likely slip for: one letter out, or two in a long word. The earlier wins a tie. */
export function nearestWord(word: string, known: Iterable<string>): string | undefined {
  let least = word.length < 3 ? 1 : word.length < 7 ? 2 : 3;
  let nearest: string | undefined;
  for (const candidate of known) {
    if (candidate.length < 3 || Math.abs(candidate.length - word.length) >= least) continue;
    const distance = editDistance(word, candidate);
    if (distance < least) [least, nearest] = [distance, candidate];
  }
  return nearest;
}
