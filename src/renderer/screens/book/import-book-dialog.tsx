import { Box, Modal, Stack } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { useMutation } from '@tanstack/react-query';
import { type ReactElement, useState } from 'react';
import type { OperationOutput } from '../../../main/api/operations/index.ts';
import type { NamedFile } from '../../../main/support/files.ts';
import { ErrorNotice } from '../../components/error-notice.tsx';
import { readChosenFiles } from '../../import/chosen-files.ts';
import { FileChooser } from '../../import/file-chooser.tsx';
import { navigate } from '../../shell/route.ts';
import { BookReview } from './book-review.tsx';

export type Receipt = OperationOutput<'books.import'>;

const PROMPTS = {
  book: {
    title: 'Drop a book here',
    help: 'A row a trade, as CSV, TSV or .xlsx, under your own column names. You see how it is read before anything is stored.',
  },
  marks: {
    title: 'Drop a list of marks here',
    help: 'A trade id, a mark and optionally its date on each row. Trades that it does not name keep their marks.',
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
  const chosen = useMutation({ mutationFn: readOneFile, gcTime: 0 });
  const [isDragging, setDragging] = useState(false);
  const close = (): void => {
    chosen.reset();
    onClose();
  };
  const finish = (receipt: Receipt): void => {
    const message = receipt.isNew ? `Stored as version ${receipt.version}.` : 'The book already had all of it.';
    notifications.show({ title: receipt.name, message, closeButtonProps: { 'aria-label': 'Dismiss' } });
    close();
    onImported(receipt);
  };
  const title = marksFor === undefined ? 'Import a book' : `Import marks for ${marksFor}`;
  return (
    <Modal
      opened={opened}
      onClose={close}
      title={title}
      size={chosen.data ? 1200 : 680}
      yOffset={30}
      closeOnClickOutside={!chosen.data}
    >
      <Box
        onDragOver={(event) => {
          event.preventDefault();
          setDragging(true);
        }}
        onDragLeave={() => setDragging(false)}
        onDrop={(event) => {
          event.preventDefault();
          setDragging(false);
          if (event.dataTransfer.files.length > 0) chosen.mutate([...event.dataTransfer.files]);
        }}
      >
        {chosen.data ? (
          <BookReview
            key={chosen.submittedAt}
            file={chosen.data}
            marksFor={marksFor}
            onBack={chosen.reset}
            onImported={finish}
          />
        ) : (
          <Stack gap="sm">
            <ErrorNotice error={chosen.error} />
            <FileChooser
              single={PROMPTS[marksFor === undefined ? 'book' : 'marks']}
              isDragging={isDragging}
              onChoose={chosen.mutate}
            />
          </Stack>
        )}
      </Box>
    </Modal>
  );
}

async function readOneFile(files: File[]): Promise<NamedFile> {
  if (files.length > 1) throw new Error('Choose one file at a time.');
  return (await readChosenFiles(files))[0];
}

function showBook({ name }: Receipt): void {
  navigate('book', { book: name });
}
