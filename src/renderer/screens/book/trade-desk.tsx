import { Box, Button, Group, Stack, Text } from '@mantine/core';
import { IconArrowLeft } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { inScreenWords } from '../../../common/book-words.ts';
import type { BookSummary } from '../../../main/store/books.ts';
import type { ProductForm } from '../../../main/workflows/book/catalogue.ts';
import type { TradeDraft } from '../../../main/workflows/book/view.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { ConfirmButton } from '../../components/controls/confirm-button.tsx';
import { Page } from '../../components/layout/page.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { SyntheticTag } from '../../components/layout/tag.tsx';
import { ChangedMeanwhile } from '../../components/states/changed-meanwhile.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { navigate } from '../../shell/route.ts';
import { DatePicker } from './date-picker.tsx';
import { productOf, ReasonInput, shownCells, TradeForm } from './trade-form.tsx';
import { TradeResults } from './trade-results.tsx';
import { submissionOf } from './use-pricing.ts';
import { useTradeEdit } from './use-trade-edit.ts';

const FIRST_BOOK_NAME = 'My trades';

interface TradeDeskProps {
  /** Its name. Absent where the workspace has no book yet. */
  book?: string;
  books: BookSummary[];
  /** Absent for a new trade. */
  id?: string;
  version?: number;
  date?: string;
}

/** One trade's form beside its prices. */
export function TradeDesk({ book: named, books, ...props }: TradeDeskProps): ReactElement {
  const { id, version, date } = props;
  // The form stays with its book, whatever is imported or archived while it is open.
  const [book] = useState(named);
  const name = book ?? FIRST_BOOK_NAME;
  const catalogue = useApiQuery('books.catalogue', {}, { settled: true });
  const stored = useApiQuery('books.trade', { book: name, version, id });
  const back = (): void => navigate('book', { book, version: version?.toString(), date });
  const context = (
    <>
      <Button variant="subtle" leftSection={<IconArrowLeft size={14} />} onClick={back} maw={260}>
        {book ?? 'Back'}
      </Button>
      <Text fw={600} truncate maw={260}>
        {id ?? 'New trade'}
      </Text>
      {books.find((one) => one.name === book)?.synthetic && <SyntheticTag />}
    </>
  );
  return (
    <Page title="Book" context={context} actions={<DatePicker date={date} />}>
      <Loaded query={catalogue}>
        {({ products }) =>
          // A reload that fails, as when the trade was removed elsewhere, must not take the form away.
          stored.data ? (
            <Editor
              {...props}
              isImported={Boolean(books.find((one) => one.name === book)?.sources.length)}
              name={name}
              stored={stored.data}
              loadError={stored.error}
              products={products}
            />
          ) : (
            <Loaded query={stored}>{() => null}</Loaded>
          )
        }
      </Loaded>
    </Page>
  );
}

interface EditorProps extends Omit<TradeDeskProps, 'book' | 'books'> {
  name: string;
  /** The book came from a file, so a change to it needs a reason. */
  isImported: boolean;
  stored: TradeDraft;
  loadError: Error | null;
  products: ProductForm[];
}

function Editor({
  name,
  id: openedId,
  version,
  date,
  products,
  stored,
  loadError,
  isImported,
}: EditorProps): ReactElement {
  const { cells: initial, rejection } = stored;
  const { cells, setCells, basedOn, changesSince, rebase } = useTradeEdit(stored);
  const [id, setId] = useState(openedId);
  const [reason, setReason] = useState('');
  const [isReasonMissing, setReasonMissing] = useState(false);
  // A new trade replaces nothing, so it can be added to any version.
  const target = { book: name, reason, ...(id !== undefined && { basedOn }) };
  const withReason = (change: () => void) => (): void => {
    const isMissing = isImported && reason.trim() === '';
    setReasonMissing(isMissing);
    if (!isMissing) change();
  };
  const trade = shownCells(productOf(products, cells), cells);
  const [submitted, setSubmitted] = useState(() => (id === undefined || rejection ? null : submissionOf(initial)));
  const [pricedCells, setPricedCells] = useState(initial);
  const save = useApiMutation('books.saveTrade');
  const remove = useApiMutation('books.removeTrade');
  const thenShowBook = { onSuccess: (): void => navigate('book', { book: name, date }) };
  const thenClearErrors = (accept: () => void) => (): void => {
    accept();
    save.reset();
    remove.reset();
  };
  const price = (): void => {
    save.reset();
    setSubmitted(submissionOf(trade));
    setPricedCells(cells);
  };
  return (
    <Group align="stretch" gap={10} wrap="nowrap" flex={1} mih={420}>
      <Panel title="Trade" w={410} flex="none">
        <form
          style={{ display: 'contents' }}
          onSubmit={(event) => {
            event.preventDefault();
            price();
          }}
        >
          {rejection && (
            <Notice tone="bad" title="This row was rejected">
              {inScreenWords(rejection)}
            </Notice>
          )}
          <Box flex={1} mih={0} style={{ overflowY: 'auto' }}>
            <TradeForm products={products} cells={cells} onChange={setCells} />
          </Box>
          <Stack gap={6}>
            {id !== undefined && loadError && (
              <ChangedMeanwhile
                lines={[loadError.message]}
                label="Keep it as a new trade"
                onAccept={thenClearErrors(() => setId(undefined))}
              />
            )}
            {id !== undefined && !loadError && basedOn !== stored.version && (
              <ChangedMeanwhile
                lines={[
                  `The book is now at version ${stored.version}.`,
                  ...(changesSince.length > 0 ? changesSince : ['This trade is as it was.']),
                ]}
                onAccept={thenClearErrors(rebase)}
              />
            )}
            <ErrorNotice error={save.error ?? remove.error} />
            {isImported && version === undefined && (
              <ReasonInput
                value={reason}
                error={isReasonMissing && reason.trim() === '' && 'Say why, and then try again.'}
                onChange={(event) => setReason(event.currentTarget.value)}
              />
            )}
          </Stack>
          <Group gap="xs" mt={8}>
            <Button type="submit">Price</Button>
            <Button
              variant="default"
              mr="auto"
              loading={save.isPending}
              disabled={version !== undefined}
              title={version === undefined ? undefined : 'Only the last version of a book can be edited.'}
              onClick={withReason(() => save.mutate({ ...target, cells: trade, replaces: id }, thenShowBook))}
            >
              Save to the book
            </Button>
            {id !== undefined && version === undefined && (
              <ConfirmButton
                label="Remove"
                question="Remove this trade from the book? Earlier versions keep it."
                onConfirm={withReason(() => remove.mutate({ ...target, id }, thenShowBook))}
              />
            )}
          </Group>
        </form>
      </Panel>
      {submitted ? (
        <TradeResults submission={submitted} date={date} isStale={cells !== pricedCells} />
      ) : (
        <EmptyState title="Not priced yet">
          Fill in the terms and press Enter to price the trade in every cell of the policy’s grid. Nothing is stored
          until you save it.
        </EmptyState>
      )}
    </Group>
  );
}
