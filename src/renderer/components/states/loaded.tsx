import { Center, Loader } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ErrorNotice } from './error-notice.tsx';

interface LoadedProps<Data> {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}

/** A query's loading and error states, and otherwise its data. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  if (query.isError) return <ErrorNotice error={query.error} />;
  if (query.isSuccess) return children(query.data);
  return (
    <Center flex={1} p="lg">
      <Loader size="sm" role="status" aria-label="Loading" />
    </Center>
  );
}
