import { notifications } from '@mantine/notifications';
import type { ReactElement } from 'react';
import { ImportDialog } from '../../import/import-dialog.tsx';
import { navigate } from '../../shell/route.ts';
import { BookReview, type Receipt } from './book-review.tsx';

const PROMPTS = {
  book: {
    title: 'Drop a book here',
    help: 'A row a trade, as CSV, TSV or .xlsx, under your own column names.',
    isSingle: true,
  },
  marks: {
    title: 'Drop a list of marks here',
    help: 'A trade id, a mark and optionally its date on each row. Trades that it does not name keep their marks.',
    isSingle: true,
  },
};

interface ImportBookDialogProps {
  opened: boolean;
  onClose(): void;
  /** The file is a list of marks for this book. */
  marksFor?: string;
  /** By default the Book screen opens on it. */
  onImported?(receipt: Receipt): void;
}

export function ImportBookDialog({
  opened,
  onClose,
  marksFor,
  onImported = showBook,
}: ImportBookDialogProps): ReactElement {
  const finish = (receipt: Receipt, close: () => void): void => {
    const message = receipt.isNew ? `Stored as version ${receipt.version}.` : 'The book already had all of it.';
    notifications.show({ title: `${receipt.name}: import finished`, message });
    close();
    onImported(receipt);
  };
  const title = marksFor === undefined ? 'Import a book' : `Import marks for ${marksFor}`;
  return (
    <ImportDialog
      title={title}
      prompt={PROMPTS[marksFor === undefined ? 'book' : 'marks']}
      opened={opened}
      onClose={onClose}
    >
      {({ files, back, close }) => (
        <BookReview
          file={files[0]}
          marksFor={marksFor}
          onBack={back}
          onImported={(receipt) => finish(receipt, close)}
        />
      )}
    </ImportDialog>
  );
}

function showBook({ name }: Receipt): void {
  navigate('book', { book: name });
}
