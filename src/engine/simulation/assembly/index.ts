export { addAnchorMoments, addAnchorSums, addWeightedAnchorSums, payAnchors, weighPaths } from './anchors';
export { blendRows } from './blend';
export { startParticles, stepParticleSpots, stepParticleVariances } from './particles';
export { runProgram, setWeights, sumProgram } from './program';
export { drawExponentials, drawNormals, openStream, refineNormals } from './random';
export { drawCoordinates, toExponentials, toNormals } from './sobol';
export { drawWobbles } from './stride';
export { walk } from './walk';

/** The memory from here on is the caller's to lay out. */
export function firstFreeAddress(): usize {
  return heap.alloc(0);
}
