import { Box, Button, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { formatCount, formatMoment } from '../../../common/format.ts';
import type { BookSummary } from '../../../main/store/books.ts';
import type { RowCounts, TradeRow } from '../../../main/workflows/book/view.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { ConfirmButton } from '../../components/controls/confirm-button.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Tag } from '../../components/layout/tag.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { navigate, updateRoute } from '../../shell/route.ts';
import { DatePicker } from './date-picker.tsx';
import { remarksOf, StandingTag } from './standing.tsx';
import { TradesGrid } from './trades-grid.tsx';

interface BookPanelProps {
  book: BookSummary;
  version?: number;
  date?: string;
}

export function BookPanel({ book, version, date }: BookPanelProps): ReactElement {
  const shown = useApiQuery('books.show', { book: book.name, version, date }, { keepPrevious: true });
  const archive = useApiMutation('books.archive');
  const [search, setSearch] = useState('');
  const [chosenId, setChosenId] = useState<string>();
  const open = ({ id }: TradeRow): void =>
    navigate('book', { book: book.name, version: version?.toString(), date, trade: id });
  const actions = (
    <>
      {shown.data && <Counts {...shown.data.counts} />}
      <TextInput
        aria-label="Search the trades"
        placeholder="Search"
        w={140}
        leftSection={<IconSearch size={13} />}
        value={search}
        onChange={(event) => setSearch(event.currentTarget.value)}
      />
      <DatePicker date={date} />
      <VersionPicker book={book} version={version} />
      <ConfirmButton
        label="Archive"
        question="Take this book off the list? Its runs are kept, and importing it again brings it back."
        onConfirm={() => archive.mutate({ book: book.name })}
      />
    </>
  );
  return (
    <Loaded query={shown}>
      {({ trades, warnings }) => (
        <>
          <ErrorNotice error={archive.error} />
          {warnings.length > 0 && <Notice tone="warning">{warnings.join('\n')}</Notice>}
          <Panel title="Trades" actions={actions} flush flex={1} mih={280}>
            <TradesGrid
              id="book"
              trades={trades}
              search={search}
              chosenId={chosenId}
              onChoose={(trade) => setChosenId(trade.id)}
              onOpen={open}
            />
          </Panel>
          <ChosenTrade trade={trades.find(({ id }) => id === chosenId)} onOpen={open} />
        </>
      )}
    </Loaded>
  );
}

function Counts({ unpriced, noMarket, doubtful }: RowCounts): ReactElement {
  return (
    <>
      {unpriced > 0 && <Tag tone="warning">{formatCount(unpriced, 'unpriced', 'unpriced')}</Tag>}
      {noMarket > 0 && <Tag tone="warning">{formatCount(noMarket, 'with no market data', 'with no market data')}</Tag>}
      {doubtful > 0 && <Tag tone="warning">{formatCount(doubtful, 'with a warning', 'with warnings')}</Tag>}
    </>
  );
}

function VersionPicker({ book, version }: Omit<BookPanelProps, 'date'>): ReactElement {
  const versions = useApiQuery('books.versions', { book: book.name }).data ?? [book];
  const choose = (chosen: string): void =>
    updateRoute({ version: Number(chosen) === book.version ? undefined : chosen });
  return (
    <NativeSelect
      aria-label="Version"
      w={250}
      styles={{ input: { textOverflow: 'ellipsis' } }}
      data={versions.map((one) => ({
        value: String(one.version),
        label: `Version ${one.version} · ${one.change} · ${formatMoment(one.createdAt)}`,
      }))}
      value={String(version ?? book.version)}
      onChange={(event) => choose(event.currentTarget.value)}
    />
  );
}

/** Its height is fixed, so that choosing a row never moves the grid under the pointer. */
function ChosenTrade({ trade, onOpen }: { trade?: TradeRow; onOpen(trade: TradeRow): void }): ReactElement {
  return (
    <Box component="section" aria-label="Chosen trade" className="panel" h={96} flex="none" px={10} py={8}>
      {trade ? (
        <Stack gap={2} mih={0}>
          <Group gap="xs" wrap="nowrap">
            <Text fw={600} truncate>
              {trade.id}
            </Text>
            <StandingTag standing={trade} />
            <Text truncate flex={1}>
              {trade.description}
            </Text>
            <Button onClick={() => onOpen(trade)}>Price or edit</Button>
          </Group>
          <Text size="xs" c="dimmed" lineClamp={3}>
            {remarksOf(trade).join(' ')}
          </Text>
        </Stack>
      ) : (
        <Text c="dimmed" m="auto">
          Choose a trade to see where its past comes from. Double-click it, or press Enter, to price or edit it.
        </Text>
      )}
    </Box>
  );
}
