import { useMemo, useSyncExternalStore } from 'react';

export type RouteParameters = Record<string, string | undefined>;

export interface Route {
  screen: string;
  parameters: RouteParameters;
}

function parseRoute(hash: string): Route {
  const [screen, query] = hash.replace(/^#\/?/, '').split('?');
  return { screen, parameters: Object.fromEntries(new URLSearchParams(query)) };
}

export function linkTo(screen: string, parameters: RouteParameters = {}): string {
  const given = Object.entries(parameters).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return given.length > 0 ? `#/${screen}?${new URLSearchParams(given)}` : `#/${screen}`;
}

export function navigate(screen: string, parameters: RouteParameters = {}): void {
  location.hash = linkTo(screen, parameters);
}

/** Changes what the present screen shows, without a step in the history. */
export function updateRoute(changes: RouteParameters): void {
  const { screen, parameters } = parseRoute(location.hash);
  location.replace(linkTo(screen, { ...parameters, ...changes }));
}

function subscribe(listener: () => void): () => void {
  window.addEventListener('hashchange', listener);
  return () => window.removeEventListener('hashchange', listener);
}

export function useRoute(): Route {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  return useMemo(() => parseRoute(hash), [hash]);
}
