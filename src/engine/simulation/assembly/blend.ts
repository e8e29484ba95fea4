// The sums that bridge a Brownian motion through its points.
import { ROW_BYTES, VECTOR_BYTES } from './row';
import { mul, mulAdd, splat } from './simd';

@unmanaged
class Blend {
  target: usize;
  first: usize;
  second: usize;
  third: usize;
  firstWeight: f32;
  secondWeight: f32;
  thirdWeight: f32;
}

/** As ../sampling/blends.ts lists them. */
export function blendRows(list: usize, count: usize): void {
  for (let index: usize = 0; index < count; index++) {
    const blend = changetype<Blend>(list + index * offsetof<Blend>());
    const target = blend.target;
    const first = blend.first;
    const second = blend.second;
    const third = blend.third;
    const firstWeight = splat(blend.firstWeight);
    const secondWeight = splat(blend.secondWeight);
    const thirdWeight = splat(blend.thirdWeight);
    for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
      const two = mulAdd(firstWeight, v128.load(first + at), mul(secondWeight, v128.load(second + at)));
      v128.store(target + at, mulAdd(thirdWeight, v128.load(third + at), two));
    }
  }
}
