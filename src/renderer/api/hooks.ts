import {
  keepPreviousData,
  QueryClient,
  skipToken,
  type UseMutationResult,
  type UseQueryResult,
  useMutation,
  useQuery,
} from '@tanstack/react-query';
import { useSyncExternalStore } from 'react';
import type { Activity } from '../../main/api/events.ts';
import type { OperationInput, OperationName, OperationOutput } from '../../main/api/operations/index.ts';
import { call, subscribe } from './connection.ts';

const LIVE = 'live';
const SETTLED = 'settled';

// The host is on this machine: a browser that thinks it is offline must not pause calls to it.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { retry: false, staleTime: Number.POSITIVE_INFINITY, gcTime: 60_000, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
});

// An answer that is known to be out of date is not kept for the next screen, where a form could start from it.
queryClient.getQueryCache().subscribe(({ type, query }) => {
  const isOutdated = query.state.isInvalidated && query.getObserversCount() === 0;
  if (isOutdated && type !== 'removed') queryClient.getQueryCache().remove(query);
});

let activities: Activity[] = [];

subscribe((event) => {
  if (event.type === 'changed') reloadLiveQueries();
  if (event.type === 'activities') activities = event.activities;
});

let isReloading = false;
let isReloadOwed = false;

/** One reload at a time: restarting at every change would starve a slow query during a run. */
async function reloadLiveQueries(): Promise<void> {
  isReloadOwed = true;
  queryClient.invalidateQueries({ queryKey: [LIVE], refetchType: 'none' });
  if (isReloading) return;
  isReloading = true;
  while (isReloadOwed) {
    isReloadOwed = false;
    // A first load that is under way may predate the change, and invalidating does not restart it.
    await queryClient.cancelQueries({ queryKey: [LIVE] });
    await queryClient.invalidateQueries({ queryKey: [LIVE] });
  }
  isReloading = false;
}

interface QueryOptions {
  /** The answer depends on the input alone, so a change to the workspace does not reload it. */
  settled?: boolean;
  /** Go on showing the last answer while a new input loads. */
  keepPrevious?: boolean;
}

/** Reloads whenever the workspace changes. A null input waits. */
export function useApiQuery<Name extends OperationName>(
  name: Name,
  input: OperationInput<Name> | null,
  { settled = false, keepPrevious = false }: QueryOptions = {},
): UseQueryResult<OperationOutput<Name>> {
  return useQuery<OperationOutput<Name>>({
    queryKey: [settled ? SETTLED : LIVE, name, input],
    queryFn: input === null ? skipToken : ({ signal }) => call(name, input, signal),
    placeholderData: keepPrevious ? keepPreviousData : undefined,
  });
}

/** Show its `error` with <ErrorNotice>. Long work goes on, in the status bar, if the user leaves the screen. */
export function useApiMutation<Name extends OperationName>(
  name: Name,
): UseMutationResult<OperationOutput<Name>, Error, OperationInput<Name>> {
  return useMutation({ mutationFn: (input: OperationInput<Name>) => call(name, input) });
}

export function useActivities(): Activity[] {
  return useSyncExternalStore(subscribe, () => activities);
}
