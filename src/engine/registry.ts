import { InputError } from './errors.ts';

export interface Registered {
  id: string;
  label: string;
}

export interface Registry<Entry extends Registered> {
  all: readonly Entry[];
  ids: readonly string[];
  has(id: string): boolean;
  /** Throws an InputError that lists the choices. */
  get(id: string): Entry;
}

/** `noun` names an entry in messages: "model", "functional". */
export function createRegistry<Entry extends Registered>(noun: string, all: readonly Entry[]): Registry<Entry> {
  const byId = new Map(all.map((entry) => [entry.id, entry]));
  const ids = [...byId.keys()];
  return {
    all,
    ids,
    has: (id) => byId.has(id),
    get(id: string): Entry {
      const entry = byId.get(id);
      if (!entry) throw new InputError(`Unknown ${noun} "${id}". Choose from: ${ids.join(', ')}.`);
      return entry;
    },
  };
}
