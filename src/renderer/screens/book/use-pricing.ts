import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { TradeCells } from '../../../engine/products/book.ts';
import type { OperationInput, OperationOutput } from '../../../main/api/operations/index.ts';
import { call } from '../../api/connection.ts';

/** The form as it was when the user asked for prices. */
export interface Submission {
  id: string;
  cells: TradeCells;
}

export function submissionOf(cells: TradeCells): Submission {
  return { id: crypto.randomUUID(), cells };
}

/** Computed once for each submission, kept across tabs, and cancelled when nothing shows it any more. */
export function usePricing<Name extends 'books.price' | 'books.greeks' | 'books.sweep'>(
  name: Name,
  submission: Submission,
  input: OperationInput<Name>,
): UseQueryResult<OperationOutput<Name>> {
  return useQuery<OperationOutput<Name>>({
    queryKey: [submission.id, name, input],
    queryFn: ({ signal }) => call(name, input, signal),
  });
}
