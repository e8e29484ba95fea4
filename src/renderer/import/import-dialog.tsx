import { Box, Modal, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type DragEvent, Fragment, type ReactElement, type ReactNode, useState } from 'react';
import type { NamedFile } from '../../main/support/files.ts';
import { ErrorNotice } from '../components/states/error-notice.tsx';
import { droppedFiles, readChosenFiles } from './chosen-files.ts';
import { FileChooser, type FilePrompt } from './file-chooser.tsx';

interface Review {
  files: NamedFile[];
  /** To the choice of files. */
  back(): void;
  close(): void;
}

interface ImportDialogProps {
  title: string;
  prompt: FilePrompt;
  opened: boolean;
  onClose(): void;
  children(review: Review): ReactNode;
}

/** Takes files that are chosen, dropped or pasted, and then shows their review. */
export function ImportDialog({ title, prompt, opened, onClose, children }: ImportDialogProps): ReactElement {
  const chosen = useMutation({
    mutationFn: async (pending: File[] | Promise<File[]>) => {
      const files = await pending;
      if (prompt.isSingle && files.length > 1) throw new Error('Choose one file at a time.');
      return readChosenFiles(files);
    },
    gcTime: 0,
  });
  const [isDragging, setDragging] = useState(false);
  const close = (): void => {
    chosen.reset();
    onClose();
  };
  const drag = (event: DragEvent, isOver: boolean): void => {
    event.preventDefault();
    setDragging(isOver);
  };
  const drop = (event: DragEvent): void => {
    drag(event, false);
    if (event.dataTransfer.types.includes('Files')) chosen.mutate(droppedFiles(event.dataTransfer));
  };
  return (
    <Modal
      opened={opened}
      onClose={close}
      title={title}
      size={chosen.data ? 1200 : 680}
      yOffset={30}
      closeOnClickOutside={!chosen.data}
    >
      <Box onDragOver={(event) => drag(event, true)} onDragLeave={(event) => drag(event, false)} onDrop={drop}>
        {chosen.data ? (
          <Fragment key={chosen.submittedAt}>{children({ files: chosen.data, back: chosen.reset, close })}</Fragment>
        ) : (
          <Stack gap="sm">
            <ErrorNotice error={chosen.error} />
            <FileChooser prompt={prompt} isDragging={isDragging} onChoose={chosen.mutate} />
          </Stack>
        )}
      </Box>
    </Modal>
  );
}
