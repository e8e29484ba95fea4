import { Box, Button, Group, Text } from '@mantine/core';
import { IconArrowLeft } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import type { BookSummary } from '../../../main/store/books.ts';
import type { ProductForm } from '../../../main/workflows/book/catalogue.ts';
import type { TradeDraft } from '../../../main/workflows/book/view.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { ConfirmButton } from '../../components/controls/confirm-button.tsx';
import { Page } from '../../components/layout/page.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { SyntheticTag } from '../../components/layout/tag.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { navigate } from '../../shell/route.ts';
import { DatePicker } from './date-picker.tsx';
import { productOf, shownCells, TradeForm } from './trade-form.tsx';
import { TradeResults } from './trade-results.tsx';
import { submissionOf } from './use-pricing.ts';

const FIRST_BOOK_NAME = 'My trades';

interface TradeDeskProps {
  book?: BookSummary;
  /** Absent for a new trade. */
  id?: string;
  version?: number;
  date?: string;
}

/** One trade's form beside its prices. */
export function TradeDesk(props: TradeDeskProps): ReactElement {
  const { book, id, version, date } = props;
  const catalogue = useApiQuery('books.catalogue', {}, { settled: true });
  const stored = useApiQuery('books.trade', { book: book?.name ?? FIRST_BOOK_NAME, version, id });
  const back = (): void => navigate('book', { book: book?.name, version: version?.toString(), date });
  const context = (
    <>
      <Button variant="subtle" leftSection={<IconArrowLeft size={14} />} onClick={back} maw={260}>
        {book?.name ?? 'Back'}
      </Button>
      <Text fw={600} truncate maw={260}>
        {id ?? 'New trade'}
      </Text>
      {book?.synthetic && <SyntheticTag />}
    </>
  );
  return (
    <Page title="Book" context={context} actions={<DatePicker date={date} />}>
      <Loaded query={catalogue}>
        {({ products }) => (
          <Loaded query={stored}>{(draft) => <Editor {...props} {...draft} products={products} />}</Loaded>
        )}
      </Loaded>
    </Page>
  );
}

interface EditorProps extends TradeDeskProps, TradeDraft {
  products: ProductForm[];
}

function Editor({ book, id, version, date, products, cells: initial, rejection }: EditorProps): ReactElement {
  const name = book?.name ?? FIRST_BOOK_NAME;
  const [cells, setCells] = useState(initial);
  const trade = shownCells(productOf(products, cells), cells);
  const [submitted, setSubmitted] = useState(() => (id === undefined || rejection ? null : submissionOf(initial)));
  const [pricedCells, setPricedCells] = useState(initial);
  const save = useApiMutation('books.saveTrade');
  const remove = useApiMutation('books.removeTrade');
  const thenShowBook = { onSuccess: (): void => navigate('book', { book: name, date }) };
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
              {rejection}
            </Notice>
          )}
          <Box flex={1} mih={0} style={{ overflowY: 'auto' }}>
            <TradeForm products={products} cells={cells} onChange={setCells} />
          </Box>
          <ErrorNotice error={save.error ?? remove.error} />
          <Group gap="xs" mt={8}>
            <Button type="submit">Price</Button>
            <Button
              variant="default"
              mr="auto"
              loading={save.isPending}
              disabled={version !== undefined}
              title={version === undefined ? undefined : 'Only the last version of a book can be edited.'}
              onClick={() => save.mutate({ book: name, cells: trade, replaces: id }, thenShowBook)}
            >
              Save to the book
            </Button>
            {id !== undefined && version === undefined && (
              <ConfirmButton
                label="Remove"
                question="Remove this trade from the book? Earlier versions keep it."
                onConfirm={() => remove.mutate({ book: name, id }, thenShowBook)}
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
