import { SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { PRICE_KINDS, type PriceKind } from '../../presentation/basis-words.ts';

interface PriceKindSwitchProps {
  value: PriceKind;
  hasAnchored: boolean;
  onChange(kind: PriceKind): void;
}

export function PriceKindSwitch({ value, hasAnchored, onChange }: PriceKindSwitchProps): ReactElement {
  const data = (['anchored', 'fitted'] as const).map((kind) => {
    const disabled = kind === 'anchored' && !hasAnchored;
    const { label, hint } = PRICE_KINDS[kind];
    return {
      value: kind,
      disabled,
      label: <span title={disabled ? 'No anchored prices were worked out.' : hint}>{label}</span>,
    };
  });
  return <SegmentedControl aria-label="Which prices" data={data} value={value} onChange={onChange} />;
}
