import { Autocomplete, Button, Group, NumberInput, Stack, Text, TextInput } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { formatFixed, formatMoney, formatNumber } from '../../../common/format.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { rankMarks } from '../../../engine/risk/summary.ts';
import type { TradeSummary } from '../../../presentation/run-views.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { DateField } from '../../components/controls/date-field.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Notice } from '../../components/states/notice.tsx';

interface ExternalFormProps {
  run: string;
  book: string;
  date: IsoDate;
  firstTrade?: string;
}

type Figures = Record<'price' | 'low' | 'high', string | number>;

const NO_FIGURES: Figures = { price: '', low: '', high: '' };
const FIGURE_LABELS = { price: 'Price of one unit', low: 'Low (optional)', high: 'High (optional)' };
const NO_RATES = { reporting: null, rates: {} };

const figureIn = (typed: string | number): number | undefined => (typed === '' ? undefined : Number(typed));

export function ExternalForm({ run, book, date: usualDate, firstTrade }: ExternalFormProps): ReactElement {
  const rows = useApiQuery('runs.rows', { run }, { settled: true }).data;
  const uncheckedFirst = useMemo(() => {
    const ranked = rankMarks(rows ?? [], NO_RATES);
    return ranked.toSorted((a, b) => Number(b.verdict === 'unpriced') - Number(a.verdict === 'unpriced'));
  }, [rows]);
  const [typedTrade, setTrade] = useState(firstTrade);
  const [figures, setFigures] = useState(NO_FIGURES);
  const [source, setSource] = useState('');
  const [date, setDate] = useState<IsoDate | undefined>(usualDate);
  const entry = useApiMutation('external.enter');
  const trade = typedTrade ?? uncheckedFirst.at(0)?.id ?? '';
  const price = figureIn(figures.price);
  const known = rows?.find(({ id }) => id === trade);
  const save = (): void => {
    if (price === undefined) return;
    const range = { low: figureIn(figures.low), high: figureIn(figures.high) };
    entry.mutate({ book, trade, price, ...range, source, date }, { onSuccess: () => setFigures(NO_FIGURES) });
  };
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        save();
      }}
    >
      <Stack gap={4}>
        <Group gap="xs" align="flex-end" wrap="nowrap">
          <Autocomplete
            label="Trade"
            data={uncheckedFirst.map(({ id }) => id)}
            limit={20}
            value={trade}
            onChange={setTrade}
            openOnFocus={false}
            w={140}
          />
          {(['price', 'low', 'high'] as const).map((name) => (
            <NumberInput
              key={name}
              label={FIGURE_LABELS[name]}
              value={figures[name]}
              onChange={(value) => setFigures((earlier) => ({ ...earlier, [name]: value }))}
              data-autofocus={name === 'price' || undefined}
              hideControls
              w={116}
            />
          ))}
          <TextInput
            label="Source"
            value={source}
            onChange={({ currentTarget }) => setSource(currentTarget.value)}
            maxLength={200}
            flex={1}
          />
          <DateField label="Date" value={date} onChange={setDate} w={108} />
          <Button
            type="submit"
            variant="default"
            disabled={price === undefined || !source.trim() || !date}
            loading={entry.isPending}
          >
            Add
          </Button>
        </Group>
        <Text size="xs" c="dimmed" mih={17}>
          {known && describePosition(known, price)}
        </Text>
        <ErrorNotice error={entry.error} />
        {entry.data?.warnings.map((warning) => (
          <Notice key={warning} tone="info">
            {warning}
          </Notice>
        ))}
      </Stack>
    </form>
  );
}

/** The position at the typed price shows a wrong unit before it is saved. */
function describePosition(
  { description, quantity, mark, markedValue, currency }: TradeSummary,
  price?: number,
): string {
  if (quantity === null) return `${description}. Its quantity could not be read.`;
  const marked =
    mark === null ? 'no mark' : `marked at ${formatNumber(mark)}, or ${formatMoney(markedValue, currency)}`;
  const typed = price === undefined ? '' : ` At this price: ${formatMoney(quantity * price, currency)}.`;
  return `${description}. Quantity ${formatFixed(quantity, Number.isInteger(quantity) ? 0 : 2)}, ${marked}.${typed}`;
}
