import { Button, Checkbox, Group, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactElement, useId, useState } from 'react';
import { inScreenWords } from '../../../common/book-words.ts';
import { formatCount } from '../../../common/format.ts';
import type { OperationOutput } from '../../../main/api/operations/index.ts';
import type { BookOptions, Repairs } from '../../../main/import/book/options.ts';
import type { NamedFile } from '../../../main/support/files.ts';
import type { PlanView } from '../../../main/workflows/book/preview.ts';
import { comparisonText } from '../../../presentation/tables/book-changes.ts';
import { call } from '../../api/connection.ts';
import { useApiMutation } from '../../api/hooks.ts';
import { DateField } from '../../components/controls/date-field.tsx';
import { QuestionForm } from '../../components/controls/question-form.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { BookWarnings, OfferedRepairs } from './book-notices.tsx';
import { BookList, type ViewName, ViewSwitch, viewsOf } from './book-views.tsx';
import { ColumnMeanings } from './column-meanings.tsx';
import { TradesGrid } from './trades-grid.tsx';

export type Receipt = OperationOutput<'books.importMarks'>;

const TYPING_MILLISECONDS = 250;

interface BookReviewProps {
  file: NamedFile;
  marksFor?: string;
  onBack(): void;
  onImported(receipt: Receipt): void;
}

/** How the file would be read, with the means to say otherwise. */
export function BookReview({ file, marksFor, onBack, onImported }: BookReviewProps): ReactElement {
  const [typed, setTyped] = useState<BookOptions>(marksFor === undefined ? { sameBook: true } : {});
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
  const repair = ({ spellings = [], ...rest }: Repairs): void =>
    change('repairs', { ...typed.repairs, ...rest, spellings: [...(typed.repairs?.spellings ?? []), ...spellings] });
  const isSettled = !preview.isFetching && typed === options;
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
        {marksFor === undefined && result?.comparison && (
          <Checkbox
            mb={6}
            label={`It follows “${result.comparison.book}”: carry its hand edits over`}
            checked={typed.carryOver !== false}
            onChange={({ currentTarget: { checked } }) => setTyped({ ...typed, sameBook: checked, carryOver: checked })}
          />
        )}
        <Text c="dimmed" ml="auto" maw={400} truncate>
          {file.name}
        </Text>
      </Group>
      <Loaded query={preview}>
        {(shown) => (
          <>
            {shown.question && <QuestionForm question={shown.question} onAnswer={change} />}
            {shown.problem && <Notice tone="bad">{inScreenWords(shown.problem)}</Notice>}
            {result?.comparison && <Notice tone="info">{comparisonText(result.comparison)}</Notice>}
            {result && <BookWarnings warnings={result.warnings} />}
            {result && marksFor === undefined && (
              <OfferedRepairs offers={result.offers} isBusy={!isSettled} onRepair={repair} />
            )}
            <Group align="stretch" gap="xs" wrap="nowrap" flex={1} mih={0}>
              <ColumnMeanings
                columns={shown.columns}
                chosen={typed.columns}
                onChange={(columns) => change('columns', columns)}
              />
              <AsRead result={shown.result} />
            </Group>
          </>
        )}
      </Loaded>
      <ErrorNotice error={importBook.error ?? importMarks.error} />
      <Group gap="xs">
        <Button variant="default" onClick={onBack}>
          Choose another file
        </Button>
        {typed.repairs && (
          <Button variant="default" onClick={() => change('repairs', undefined)}>
            Undo the repairs
          </Button>
        )}
        <Text size="xs" mr="auto">
          {result && outcomeText(result)}
        </Text>
        <Button
          disabled={!result || !isSettled}
          loading={importBook.isPending || importMarks.isPending}
          onClick={store}
        >
          Import
        </Button>
      </Group>
    </Stack>
  );
}

function outcomeText(result: PlanView): string {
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

/** A file that follows a book opens on what has changed. */
function AsRead({ result }: { result: PlanView | null }): ReactElement {
  const [wanted, setView] = useState<ViewName>('changes');
  const views = result && viewsOf(result);
  const view = views?.has(wanted) ? wanted : 'trades';
  return (
    <Panel
      title="Trades as read"
      actions={views && <ViewSwitch views={views} view={view} onChange={setView} />}
      flush
      flex={1}
    >
      {!result && <EmptyState title="Nothing read yet">Settle what is said above first.</EmptyState>}
      {result && view === 'trades' && (
        <TradesGrid id="book-preview" trades={result.trades} headings={result.headings} />
      )}
      {result && view !== 'trades' && <BookList view={view} contents={result} />}
    </Panel>
  );
}
