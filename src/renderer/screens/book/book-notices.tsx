import { Box, Button, Group, NativeSelect, Stack } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { inScreenWords, labelOfColumn } from '../../../common/book-words.ts';
import { formatCount, formatSome } from '../../../common/format.ts';
import type { Repairs } from '../../../main/import/book/options.ts';
import type { RepairOffers, SpellingOffer } from '../../../main/workflows/book/repair-offers.ts';
import { Notice } from '../../components/states/notice.tsx';

const MOST_IDS_NAMED = 8;
const TALLEST_WARNINGS = 96;
const TALLEST_OFFERS = 170;

export function BookWarnings({ warnings }: { warnings: string[] }): ReactElement | null {
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warning">
      <Box
        role="group"
        aria-label="How the file was read"
        tabIndex={0}
        mah={TALLEST_WARNINGS}
        style={{ overflowY: 'auto' }}
      >
        {warnings.map(inScreenWords).join('\n')}
      </Box>
    </Notice>
  );
}

interface OfferedRepairsProps {
  offers: RepairOffers;
  isBusy: boolean;
  onRepair(repairs: Repairs): void;
}

/** One click mends every trade that has the same fault. */
export function OfferedRepairs({ offers, ...props }: OfferedRepairsProps): ReactElement | null {
  const { spellings, unconfirmedBarriers: ids } = offers;
  if (spellings.length + ids.length === 0) return null;
  const statement = (
    <Button
      size="compact-xs"
      flex="none"
      disabled={props.isBusy}
      onClick={() => props.onRepair({ barriersNotHit: true })}
    >
      State that no barrier was hit
    </Button>
  );
  return (
    <Stack gap={4} flex="none" mah={TALLEST_OFFERS} style={{ overflowY: 'auto' }}>
      {spellings.map((offer) => (
        <OfferedSpelling key={`${offer.column} ${offer.from}`} offer={offer} {...props} />
      ))}
      {ids.length > 0 && (
        <Notice tone="info" action={statement}>
          Whether the barrier was hit is not known for {formatCount(ids.length, 'running trade')}:{' '}
          {formatSome(ids, MOST_IDS_NAMED)}. Your statement is recorded for the approver. If one was hit, say so in that
          trade first.
        </Notice>
      )}
    </Stack>
  );
}

function OfferedSpelling({
  offer,
  isBusy,
  onRepair,
}: Omit<OfferedRepairsProps, 'offers'> & { offer: SpellingOffer }): ReactElement {
  const { column, from, suggestion, choices, tradeIds } = offer;
  const [to, setTo] = useState(suggestion ?? '');
  const action = (
    <Group gap={6} wrap="nowrap" flex="none">
      <NativeSelect
        aria-label={`What “${from}” means`}
        w={170}
        data={[{ value: '', label: 'It means…', disabled: true }, ...choices]}
        value={to}
        onChange={(event) => setTo(event.currentTarget.value)}
      />
      <Button
        size="compact-xs"
        disabled={isBusy || to === ''}
        onClick={() => onRepair({ spellings: [{ column, from, to }] })}
      >
        Confirm the meaning
      </Button>
    </Group>
  );
  const ids = formatSome(tradeIds, MOST_IDS_NAMED);
  return (
    <Notice tone="info" action={action}>
      {column === 'underlying'
        ? `“${from}” has no market data: ${ids}. Import them, unless the workspace has them under another name.`
        : `${labelOfColumn(column)} “${from}” is not known: ${ids}.`}
      {suggestion && ` Does it mean ${suggestion}?`}
    </Notice>
  );
}
