import type { UseQueryResult } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { ListedRun } from '../../main/workflows/runs/runs.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useRoute } from '../shell/route.ts';

/** A choice follows the user from screen to screen, until there is a newer run than there was then. */
let lastChoice: { run: string; newest: string } | null = null;

/** The route's `run`, or else the newest. Undefined while loading, and in a workspace with none. */
export function useChosenRun(): { runs: UseQueryResult<ListedRun[]>; run: ListedRun | undefined } {
  const runs = useApiQuery('runs.list', {});
  const asked = useRoute().parameters.run;
  const newest = runs.data?.at(0);
  const newestId = newest?.id;
  useEffect(() => {
    if (asked && newestId) lastChoice = { run: asked, newest: newestId };
  }, [asked, newestId]);
  const wanted = asked ?? (lastChoice?.newest === newestId ? lastChoice?.run : undefined);
  return { runs, run: runs.data?.find(({ id }) => id === wanted) ?? newest };
}
