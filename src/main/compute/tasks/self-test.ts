// The smallest module with a SIMD instruction: one function that returns i8x16.splat(0).
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

export function supportsSimd(_input: null): boolean {
  return WebAssembly.validate(Uint8Array.from(SIMD_PROBE));
}
