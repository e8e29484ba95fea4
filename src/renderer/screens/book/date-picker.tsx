import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { useApiQuery } from '../../api/hooks.ts';
import { updateRoute } from '../../shell/route.ts';

/** The valuation date, among the days that have a surface. */
export function DatePicker({ date }: { date?: string }): ReactElement | null {
  const days = useApiQuery('books.valuationDates', {}).data ?? [];
  if (days.length === 0) return null;
  return (
    <NativeSelect
      aria-label="Valuation date"
      data={[{ value: '', label: 'Latest market day' }, ...days]}
      value={date ?? ''}
      onChange={(event) => updateRoute({ date: event.currentTarget.value || undefined })}
    />
  );
}
