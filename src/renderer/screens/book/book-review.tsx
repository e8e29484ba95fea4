import { Button, Group, NativeSelect, Stack, Table, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactElement, useId, useState } from 'react';
import { formatCount } from '../../../common/format.ts';
import type { OperationOutput } from '../../../main/api/operations/index.ts';
import type { BookOptions } from '../../../main/import/book/options.ts';
import type { NamedFile } from '../../../main/support/files.ts';
import type { BookPreview } from '../../../main/workflows/book/preview.ts';
import { call } from '../../api/connection.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { DateField } from '../../components/controls/date-field.tsx';
import { QuestionForm } from '../../components/controls/question-form.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { ScrollRegion } from '../../components/layout/scroll-region.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { TradesGrid } from './trades-grid.tsx';

export type Receipt = OperationOutput<'books.import'>;

const TYPING_MILLISECONDS = 250;

interface BookReviewProps {
  file: NamedFile;
  marksFor?: string;
  onBack(): void;
  onImported(receipt: Receipt): void;
}

/** How the file would be read, with the means to say otherwise. */
export function BookReview({ file, marksFor, onBack, onImported }: BookReviewProps): ReactElement {
  const [typed, setTyped] = useState<BookOptions>({});
  const [options] = useDebouncedValue(typed, TYPING_MILLISECONDS);
  // The file's bytes are too large for a query's key.
  const preview = useQuery({
    queryKey: [useId(), options],
    queryFn: () => call('books.preview', { file, options, book: marksFor }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const [importBook, importMarks] = [useApiMutation('books.import'), useApiMutation('books.importMarks')];
  const store = (): void =>
    marksFor === undefined
      ? importBook.mutate({ file, options }, { onSuccess: onImported })
      : importMarks.mutate({ file, options, book: marksFor }, { onSuccess: onImported });
  const change = (option: string, value: unknown): void => setTyped({ ...typed, [option]: value || undefined });
  const result = preview.data?.result;
  const optionInput = (option: keyof BookOptions, label: string, placeholder?: string): ReactElement => (
    <TextInput
      label={label}
      placeholder={placeholder}
      w={190}
      onChange={(event) => change(option, event.currentTarget.value.trim())}
    />
  );
  return (
    <Stack gap="xs" h="calc(100vh - 150px)" mih={420}>
      <Group gap="xs" align="flex-end">
        {marksFor === undefined && optionInput('name', 'Name of the book', result?.name)}
        {marksFor === undefined && optionInput('underlying', 'Underlying, if none is named')}
        <DateField
          label="Date of undated marks"
          w={190}
          value={typed.markDate}
          onChange={(date) => change('markDate', date)}
        />
        <Text c="dimmed" ml="auto" maw={400} truncate>
          {file.name}
        </Text>
      </Group>
      <Loaded query={preview}>
        {(shown) => (
          <>
            {shown.question && <QuestionForm question={shown.question} onAnswer={change} />}
            {shown.problem && <Notice tone="bad">{shown.problem}</Notice>}
            {result && result.warnings.length > 0 && <Notice tone="warning">{result.warnings.join('\n')}</Notice>}
            <Group align="stretch" gap="xs" wrap="nowrap" flex={1} mih={0}>
              <ColumnMeanings
                columns={shown.columns}
                chosen={typed.columns}
                onChange={(columns) => change('columns', columns)}
              />
              <Panel title="Trades as read" flush flex={1}>
                {result ? (
                  <TradesGrid id="book-preview" trades={result.trades} />
                ) : (
                  <EmptyState title="Nothing read yet">Settle what is said above first.</EmptyState>
                )}
              </Panel>
            </Group>
          </>
        )}
      </Loaded>
      <ErrorNotice error={importBook.error ?? importMarks.error} />
      <Group gap="xs">
        <Button variant="default" onClick={onBack}>
          Choose another file
        </Button>
        <Text size="xs" mr="auto">
          {result && outcomeText(result)}
        </Text>
        <Button
          disabled={!result || preview.isFetching || typed !== options}
          loading={importBook.isPending || importMarks.isPending}
          onClick={store}
        >
          Import
        </Button>
      </Group>
    </Stack>
  );
}

function outcomeText(result: NonNullable<BookPreview['result']>): string {
  const { name, earlierVersions, counts, trades } = result;
  const rowCount = result.tradeCount + result.rejectedCount;
  const parts = [
    formatCount(rowCount - counts.unpriced - counts.noMarket, 'trade'),
    ...(counts.unpriced > 0 ? [`${formatCount(counts.unpriced, 'row')} that will be listed as unpriced`] : []),
    ...(counts.noMarket > 0 ? [formatCount(counts.noMarket, 'with no market data', 'with no market data')] : []),
  ];
  const listed = parts.map((part, at) => (at > 0 && at === parts.length - 1 ? `and ${part}` : part)).join(', ');
  const shown = trades.length < rowCount ? ` The table shows ${formatCount(trades.length, 'row')} of these.` : '';
  const place = earlierVersions > 0 ? `This follows version ${earlierVersions} of “${name}”.` : 'This is a new book.';
  return `${listed}.${shown} ${place}`;
}

interface ColumnMeaningsProps {
  columns: BookPreview['columns'];
  chosen?: Record<string, string>;
  onChange(chosen: Record<string, string>): void;
}

function ColumnMeanings({ columns, chosen, onChange }: ColumnMeaningsProps): ReactElement {
  const meanings = useApiQuery('books.catalogue', {}, { settled: true }).data?.meanings ?? [];
  const choices = [
    { value: 'ignore', label: 'Leave it out' },
    ...meanings.map(({ column, label }) => ({ value: column, label })),
  ];
  // Choices remembered from an earlier import must survive the next change.
  const kept =
    chosen ??
    Object.fromEntries(
      columns.flatMap(({ by, letter, meaning }) => (by === 'user' && meaning ? [[letter, meaning]] : [])),
    );
  return (
    <Panel
      title="Columns"
      hint="What each column of the file holds. Your choices are remembered for files with the same headings."
      flush
      w={380}
      flex="none"
    >
      <ScrollRegion label="The file’s columns">
        <Table layout="fixed" horizontalSpacing={0} verticalSpacing={2}>
          <Table.Tbody>
            {columns.map(({ letter, heading, samples, meaning }) => (
              <Table.Tr key={letter}>
                <Table.Td pr={8}>
                  <Text inherit fw={600} truncate>
                    {heading}
                  </Text>
                  <Text inherit c="dimmed" truncate>
                    {samples.join(' · ')}
                  </Text>
                </Table.Td>
                <Table.Td w={170}>
                  <NativeSelect
                    aria-label={`Meaning of ${heading}`}
                    data={[{ value: '', label: 'Not recognised', disabled: true }, ...choices]}
                    value={kept[letter] ?? meaning ?? ''}
                    onChange={(event) => onChange({ ...kept, [letter]: event.currentTarget.value })}
                  />
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </ScrollRegion>
    </Panel>
  );
}
