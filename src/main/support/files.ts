import { z } from 'zod';

/** Files cross the API as a name and bytes, never as a path: only a host touches the user's disk. */
export const namedFileSchema = z.strictObject({
  name: z.string().min(1).max(1024),
  bytes: z.custom<Uint8Array>((value) => value instanceof Uint8Array, "expected the file's bytes"),
});

export type NamedFile = z.infer<typeof namedFileSchema>;
