import { Button, Group, Loader, Progress, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { type ReactElement, useId, useRef, useState } from 'react';
import { formatCount } from '../../common/format.ts';
import type { MarketInput, MarketOptions } from '../../main/import/market/options.ts';
import type { ImportProblem } from '../../main/import/market/reading.ts';
import type { NamedFile } from '../../main/support/files.ts';
import type { ImportChoices } from '../../main/workflows/market/preview-market.ts';
import type { MarketImport } from '../../main/workflows/market/store-market.ts';
import { call } from '../api/connection.ts';
import { readChosenFile } from '../api/files.ts';
import { useActivities } from '../api/hooks.ts';
import { QuestionForm } from '../components/controls/question-form.tsx';
import { ErrorNotice } from '../components/states/error-notice.tsx';
import { Notice } from '../components/states/notice.tsx';
import { ContentsPreviewPanels } from './contents-preview.tsx';
import { ConventionFields } from './convention-fields.tsx';
import { FIELD_LABELS, ImportFields } from './import-fields.tsx';
import { SheetPreviewPanel } from './sheet-preview.tsx';

interface ImportReviewProps {
  files: NamedFile[];
  choices: ImportChoices;
  onBack: () => void;
  onImported: (result: MarketImport) => void;
}

const TYPING_MILLISECONDS = 300;

/** Reads the files afresh at each answer, and stores them only when the user says so. */
export function ImportReview({ files, choices, onBack, onImported }: ImportReviewProps): ReactElement {
  const [options, setOptions] = useState<MarketOptions>({});
  const [curve, setCurve] = useState<File | null>(null);
  const [mappingName, setMappingName] = useState('');
  const change = (changes: MarketOptions): void => setOptions((earlier) => ({ ...earlier, ...changes }));
  const inputWith = async (answers: MarketOptions): Promise<MarketInput> =>
    curve
      ? { files, curve: await readChosenFile(curve), options: { ...answers, rate: undefined } }
      : { files, options: answers };

  const [settled] = useDebouncedValue(options, TYPING_MILLISECONDS);
  // The files are too large to be a key, and they last as long as this component.
  const reviewId = useId();
  const preview = useQuery({
    queryKey: ['import-preview', reviewId, settled, curve?.name, curve?.lastModified],
    queryFn: async ({ signal }) => call('import.preview', await inputWith(settled), signal),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const controller = useRef<AbortController | null>(null);
  const importing = useMutation({
    mutationFn: async () => {
      controller.current = new AbortController();
      const saveMapping = mappingName.trim() || undefined;
      return call('import.market', await inputWith({ ...options, saveMapping }), controller.current.signal);
    },
    onSuccess: onImported,
  });

  const { sheet, problem, contents } = preview.data ?? {};
  const isReading = preview.isFetching || settled !== options;
  return (
    <Stack gap={10} h="min(640px, 100vh - 150px)">
      <Group align="stretch" gap="md" wrap="nowrap" flex={1} mih={0}>
        <Stack gap={10} w={272} flex="none" pr={4} style={{ overflowY: 'auto' }}>
          <Text size="xs" c="dimmed">
            Fill in only what the files lack. For files of many days, a quote date picks that day.
          </Text>
          <ImportFields
            options={options}
            choices={choices}
            needed={problem?.question?.option}
            sheets={sheet?.sheets ?? []}
            curve={curve}
            onChange={change}
            onCurve={setCurve}
          />
          <ConventionFields options={options} choices={choices} onChange={change} />
        </Stack>
        <Stack gap={10} flex={1} miw={0} style={{ overflowY: 'auto' }}>
          <ErrorNotice error={preview.error ?? importing.error} />
          {problem && <ProblemNotice problem={problem} onChange={change} />}
          {sheet && (
            <SheetPreviewPanel
              sheet={sheet}
              roles={choices.roles}
              mapped={options.columns}
              isRead={Boolean(contents)}
              onMap={(columns) => change({ columns })}
            />
          )}
          {contents && <ContentsPreviewPanels contents={contents} />}
        </Stack>
      </Group>
      <Group gap="sm" wrap="nowrap" flex="none">
        <Button variant="default" disabled={importing.isPending} onClick={onBack}>
          Choose other files
        </Button>
        <Status files={files} isReading={isReading} isImporting={importing.isPending} />
        <TextInput
          aria-label="Save as a mapping named"
          placeholder="Save as a mapping named… (optional)"
          w={240}
          maxLength={100}
          value={mappingName}
          onChange={({ target }) => setMappingName(target.value)}
        />
        {importing.isPending && (
          <Button variant="default" onClick={() => controller.current?.abort()}>
            Cancel
          </Button>
        )}
        <Button
          disabled={!contents || isReading || preview.isError}
          loading={importing.isPending}
          onClick={() => importing.mutate()}
        >
          Import
        </Button>
      </Group>
    </Stack>
  );
}

function ProblemNotice({
  problem,
  onChange,
}: {
  problem: ImportProblem;
  onChange: (changes: MarketOptions) => void;
}): ReactElement {
  const { question, text, needsMapping } = problem;
  if (question && Object.hasOwn(FIELD_LABELS, question.option)) {
    const remedy = question.option === 'rate' ? 'Enter a flat rate or choose a rate curve' : 'Enter it';
    return (
      <Notice tone="warning" title={`${FIELD_LABELS[question.option].replace(/^Flat rate.*/, 'Rate')} needed`}>
        {text} {remedy} on the left.
      </Notice>
    );
  }
  if (question) return <QuestionForm question={question} onAnswer={(option, value) => onChange({ [option]: value })} />;
  return (
    <Notice
      tone={needsMapping ? 'warning' : 'bad'}
      title={needsMapping ? 'Say what the columns hold' : 'This cannot be imported'}
    >
      {text}
      {needsMapping && ' Choose a meaning above each column that is needed, and name the mapping to use it again.'}
    </Notice>
  );
}

function Status({
  files,
  isReading,
  isImporting,
}: {
  files: NamedFile[];
  isReading: boolean;
  isImporting: boolean;
}): ReactElement {
  const activity = useActivities().find(({ operation }) => operation === 'import.market');
  const chosen = files.length === 1 ? files[0].name : formatCount(files.length, 'file');
  return (
    <Group gap="xs" flex={1} miw={0} wrap="nowrap" role="status">
      {isImporting ? (
        <Progress w={140} aria-label="Import" value={100 * (activity?.fraction ?? 0)} />
      ) : (
        isReading && <Loader size={14} />
      )}
      <Text size="xs" c="dimmed" truncate>
        {isImporting ? (activity?.step ?? 'Starting') : isReading ? `Reading ${chosen}…` : chosen}
      </Text>
    </Group>
  );
}
