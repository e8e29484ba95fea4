import { Button, type ButtonProps, Text, Textarea } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { LONGEST_QUERY_NOTE } from '../../presentation/over-time/timeline.ts';
import { call } from '../api/connection.ts';
import { saveFile } from '../api/files.ts';
import { FormDialog } from '../screens/sign-off/form-dialog.tsx';

export function QueryButton({ run, trade, ...look }: ButtonProps & { run: string; trade: string }): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const save = async (note: string): Promise<void> => {
    const { name, bytes } = await call('reports.query', { run, trade, note });
    await saveFile({ name, bytes });
  };
  return (
    <>
      <Button variant="default" flex="none" {...look} onClick={() => setOpen(true)}>
        Query the trader…
      </Button>
      {isOpen && (
        <FormDialog
          title={`Query on ${trade}`}
          submitLabel="Save the PDF"
          onSubmit={(field) => save(field('note'))}
          onClose={() => setOpen(false)}
        >
          <Text size="xs">
            One page with the terms, the mark, the range and what would justify it. It holds none of your decisions or
            comments.
          </Text>
          <Textarea
            name="note"
            label="A note to the trader, if any"
            maxLength={LONGEST_QUERY_NOTE}
            rows={3}
            data-autofocus
          />
        </FormDialog>
      )}
    </>
  );
}
