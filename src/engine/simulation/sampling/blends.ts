import { type Arena, floatBits, kernel } from '../batch/kernel.ts';

/** A row's address and its weight. */
type Term = [row: number, weight: number];

const BLEND_WORDS = 7;

/** A list of weighted sums of rows, which the kernel works out in order. */
export class Blends {
  private readonly words: number[] = [];

  add(target: number, first: Term, second: Term = [first[0], 0], third: Term = [first[0], 0]): void {
    this.words.push(
      target,
      first[0],
      second[0],
      third[0],
      floatBits(first[1]),
      floatBits(second[1]),
      floatBits(third[1]),
    );
  }

  /** Returns what runs them. */
  layOut(arena: Arena): () => void {
    const list = arena.copy(Int32Array.from(this.words));
    const count = this.words.length / BLEND_WORDS;
    return () => kernel.blendRows(list, count);
  }
}

/** A Brownian motion that is known at two times, at a third between them: the weight of the later, and its own deviation. */
export function bridgeAt(time: number, from: number, to: number): { share: number; deviation: number } {
  const share = (time - from) / (to - from);
  return { share, deviation: Math.sqrt((time - from) * (1 - share)) };
}
