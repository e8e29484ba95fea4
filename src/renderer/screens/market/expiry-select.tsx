import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatFixed } from '../../../common/format.ts';
import type { MarketDayView } from '../../../main/workflows/market/views.ts';

/** The chosen expiry follows from tab to tab. */
export interface ExpiryChoice {
  day: MarketDayView;
  expiry: string | undefined;
  onExpiry(expiry: string | undefined): void;
}

/** `none` words the choice of no single expiry, where that is one. */
export function ExpirySelect({ day, expiry, onExpiry, none }: ExpiryChoice & { none?: string }): ReactElement {
  const choices = day.expiries.map((one) => ({
    value: one.expiry,
    label: `${one.expiry}, ${formatFixed(one.years, 2)} y`,
  }));
  return (
    <NativeSelect
      aria-label="Expiry"
      data={none ? [{ value: '', label: none }, ...choices] : choices}
      value={expiry ?? ''}
      onChange={({ currentTarget }) => onExpiry(currentTarget.value || undefined)}
    />
  );
}
