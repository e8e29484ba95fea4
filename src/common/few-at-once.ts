/** Works through the items in order, with this many under way at a time. None is begun after one has failed. */
export async function fewAtOnce<Item>(
  items: readonly Item[],
  count: number,
  work: (item: Item, index: number) => Promise<void>,
): Promise<void> {
  // Unlike an array's own iterator, a generator is closed for all its loops when one of them throws.
  const waiting = (function* () {
    yield* items.entries();
  })();
  const takeNext = async (): Promise<void> => {
    for (const [index, item] of waiting) await work(item, index);
  };
  await Promise.all(Array.from({ length: count }, takeNext));
}
