export { addAnchorMoments, payAnchors, weighPaths } from './anchors';
export { startParticles, stepParticleSpots, stepParticleVariances } from './particles';
export { runProgram, setWeights } from './program';
export { drawExponentials, drawNormals, openStream, refineNormals } from './random';
export { walk } from './walk';

/** The memory from here on is the caller's to lay out. */
export function firstFreeAddress(): usize {
  return heap.alloc(0);
}
