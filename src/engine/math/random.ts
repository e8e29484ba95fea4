/** A seeded stream for searches and synthetic data. Monte Carlo kernels have their own. */
export interface Random {
  /** In (0, 1). */
  uniform(): number;
  normal(): number;
}

/** Doty-Humphrey's small fast counting generator, 32-bit. */
export function createRandom(seed: number): Random {
  let a = 0;
  let b = seed | 0;
  let c = Math.floor(seed / 2 ** 32) | 0;
  let counter = 1;
  const uniform = (): number => {
    const output = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + output) | 0;
    return ((output >>> 0) + 0.5) / 2 ** 32;
  };
  // Neighbouring seeds start close together; the first outputs would show it.
  for (let round = 0; round < 15; round++) uniform();
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}
