import { Button, NativeSelect } from '@mantine/core';
import { IconFileImport, IconPlus } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import type { BookSummary } from '../../../main/store/books.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { SampleButton } from '../../components/controls/sample-button.tsx';
import { Page } from '../../components/layout/page.tsx';
import { SyntheticTag } from '../../components/layout/tag.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { ValidateButton } from '../../runs/validate-button.tsx';
import { navigate, useRoute } from '../../shell/route.ts';
import { BookPanel } from './book-panel.tsx';
import { ImportBookDialog } from './import-book-dialog.tsx';
import { TradeDesk } from './trade-desk.tsx';

/** `trade` opens one trade's form; left empty, it opens the form of a new one. */
export function BookScreen(): ReactElement {
  const { book: name, trade, date, version } = useRoute().parameters;
  const books = useApiQuery('books.list', {});
  const choice = { date, version: Number(version) || undefined };
  return (
    <Loaded query={books}>
      {(all) => {
        const book = all.find((candidate) => candidate.name === name) ?? all.at(0);
        if (trade === undefined) return <BookList books={all} book={book} {...choice} />;
        return (
          <TradeDesk
            key={`${name}/${trade}`}
            book={name ?? book?.name}
            books={all}
            id={trade || undefined}
            {...choice}
          />
        );
      }}
    </Loaded>
  );
}

interface BookListProps {
  books: BookSummary[];
  book?: BookSummary;
  version?: number;
  date?: string;
}

function BookList({ books, book, version, date }: BookListProps): ReactElement {
  const [importing, setImporting] = useState<{ marksFor?: string } | null>(null);
  const importButton = (
    <Button
      variant={book ? 'default' : 'filled'}
      leftSection={<IconFileImport size={14} />}
      onClick={() => setImporting({})}
    >
      Import a book…
    </Button>
  );
  const addButton = (
    <Button
      variant="default"
      leftSection={<IconPlus size={14} />}
      onClick={() => navigate('book', { book: book?.name, date, trade: '' })}
    >
      Add a trade
    </Button>
  );
  const context = book && (
    <>
      <NativeSelect
        aria-label="Book"
        maw={240}
        data={books.map(({ name }) => name)}
        value={book.name}
        onChange={(event) => navigate('book', { book: event.currentTarget.value })}
      />
      {book.synthetic && <SyntheticTag />}
    </>
  );
  const actions = book && (
    <>
      {addButton}
      <Button variant="default" onClick={() => setImporting({ marksFor: book.name })}>
        Import marks…
      </Button>
      {importButton}
      <ValidateButton book={book.name} />
    </>
  );
  return (
    <Page title="Book" context={context} actions={actions}>
      {book ? (
        <BookPanel key={book.name} book={book} version={version} date={date} />
      ) : (
        <EmptyState
          title="No book yet"
          actions={
            <>
              {importButton}
              {addButton}
              <SampleButton />
            </>
          }
        >
          A book is a table with a row a trade: its terms, its quantity and the trader’s mark. Import a CSV or .xlsx
          file as your system exports it, or paste cells from a spreadsheet.
        </EmptyState>
      )}
      <ImportBookDialog opened={importing !== null} marksFor={importing?.marksFor} onClose={() => setImporting(null)} />
    </Page>
  );
}
