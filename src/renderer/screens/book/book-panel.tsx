import { Box, Button, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactElement, type ReactNode, useMemo, useState } from 'react';
import { formatCount, formatMoment } from '../../../common/format.ts';
import type { BookSummary } from '../../../main/store/books.ts';
import type { RowCounts, TradeRow } from '../../../main/workflows/book/trade-rows.ts';
import type { BookView } from '../../../main/workflows/book/view.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { ConfirmButton } from '../../components/controls/confirm-button.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { ScrollRegion } from '../../components/layout/scroll-region.tsx';
import { Tag } from '../../components/layout/tag.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { navigate, updateRoute } from '../../shell/route.ts';
import { BookWarnings, OfferedRepairs } from './book-notices.tsx';
import { BookList, type ViewName, ViewSwitch, viewsOf } from './book-views.tsx';
import { BulkEditDialog } from './bulk-edit-dialog.tsx';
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
  const [archive, repair] = [useApiMutation('books.archive'), useApiMutation('books.repair')];
  const actions = (
    <>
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
      {(view) => (
        <>
          <ErrorNotice error={archive.error ?? repair.error} />
          <BookWarnings warnings={view.warnings} />
          {version === undefined && (
            <OfferedRepairs
              offers={view.offers}
              isBusy={repair.isPending || shown.isFetching}
              onRepair={(repairs) => repair.mutate({ book: book.name, basedOn: view.version, repairs })}
            />
          )}
          <Trades view={view} version={version} date={date} actions={actions} />
        </>
      )}
    </Loaded>
  );
}

interface TradesProps extends Omit<BookPanelProps, 'book'> {
  view: BookView;
  actions: ReactElement;
}

function Trades({ view: book, version, date, actions }: TradesProps): ReactElement {
  const { name, trades, headings } = book;
  const [search, setSearch] = useState('');
  const [chosenId, setChosenId] = useState<string>();
  const [selectedIds, setSelectedIds] = useState<ReadonlySet<string>>(new Set());
  const [isChanging, setChanging] = useState(false);
  const [wanted, setView] = useState<ViewName>('trades');
  const views = useMemo(() => viewsOf(book), [book]);
  const view = views.has(wanted) ? wanted : 'trades';
  const selected = version === undefined ? trades.filter(({ id }) => selectedIds.has(id)) : [];
  const open = ({ id }: TradeRow): void =>
    navigate('book', { book: name, version: version?.toString(), date, trade: id });
  const changeView = (next: ViewName): void => {
    setView(next);
    setSelectedIds(new Set());
  };
  const allActions = (
    <>
      <ViewSwitch views={views} view={view} onChange={changeView} />
      <TextInput
        aria-label="Search the trades"
        placeholder="Search"
        w={120}
        disabled={view !== 'trades'}
        leftSection={<IconSearch size={13} />}
        value={search}
        onChange={(event) => setSearch(event.currentTarget.value)}
      />
      {actions}
    </>
  );
  const changeButton = selected.length > 1 && (
    <Button variant="default" onClick={() => setChanging(true)}>
      Change {formatCount(selected.length, 'trade')}…
    </Button>
  );
  return (
    <>
      <Panel title="Trades" actions={allActions} flush flex={1} mih={280}>
        {view === 'trades' ? (
          <TradesGrid
            {...{ id: 'book', trades, headings, search }}
            onFocus={(trade) => setChosenId(trade?.id)}
            onSelect={(ids) => setSelectedIds(new Set(ids))}
            onOpen={open}
          />
        ) : (
          <BookList view={view} contents={book} />
        )}
      </Panel>
      {view === 'trades' && (
        <ChosenTrade
          trade={trades.find(({ id }) => id === chosenId)}
          counts={book.counts}
          action={changeButton}
          onOpen={open}
        />
      )}
      {isChanging && (
        <BulkEditDialog book={name} basedOn={book.version} trades={selected} onClose={() => setChanging(false)} />
      )}
    </>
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
      w={210}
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

interface ChosenTradeProps {
  trade?: TradeRow;
  counts: RowCounts;
  action: ReactNode;
  onOpen(trade: TradeRow): void;
}

/** Its height is fixed, so that choosing a row never moves the grid under the pointer. */
function ChosenTrade({ trade, counts, action, onOpen }: ChosenTradeProps): ReactElement {
  const details = Object.entries(trade?.details ?? {}).map(([heading, text]) => `${heading}: ${text}.`);
  return (
    <Box component="section" aria-label="Chosen trade" className="panel" h={104} flex="none" pt={8}>
      {trade ? (
        <>
          <Group gap="xs" wrap="nowrap" px={10}>
            <Text fw={600} truncate>
              {trade.id}
            </Text>
            <StandingTag standing={trade} />
            <Text truncate flex={1}>
              {trade.description}
            </Text>
            {action}
            <Button onClick={() => onOpen(trade)}>Price or edit</Button>
          </Group>
          <ScrollRegion label="Its notes">
            <Text size="xs" c="dimmed">
              {[...remarksOf(trade), ...details].join(' ')}
            </Text>
          </ScrollRegion>
        </>
      ) : (
        <Stack m="auto" gap={6} align="center">
          <Group gap="xs">
            <Counts {...counts} />
            {action}
          </Group>
          <Text c="dimmed">
            Choose a trade to read its notes, or several to change them together. Double-click one to price or edit it.
          </Text>
        </Stack>
      )}
    </Box>
  );
}
