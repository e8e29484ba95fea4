import { Button, Group, Modal, NativeSelect, Stack, Switch, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatCount, formatSome } from '../../common/format.ts';
import type { Basis, Policy } from '../../engine/risk/policy/policy.ts';
import type { BookSummary } from '../../main/store/books.ts';
import type { PolicyVersion } from '../../main/store/runs/policies.ts';
import { BASIS_WORDS } from '../../presentation/basis-words.ts';
import { useApiQuery } from '../api/hooks.ts';
import { CalibrationForm } from '../calibration/settings-form.tsx';
import { ErrorNotice } from '../components/states/error-notice.tsx';
import { Loaded } from '../components/states/loaded.tsx';
import { Notice } from '../components/states/notice.tsx';
import { linkTo } from '../shell/route.ts';
import { SimulationFields } from './simulation-fields.tsx';
import { useValidation } from './use-validation.ts';

type Settings = Pick<Policy, 'calibration' | 'simulation'>;

interface ValidateDialogProps {
  opened: boolean;
  onClose(): void;
  /** The one to offer first. By default, the book that was changed last. */
  book?: string;
}

export function ValidateDialog({ opened, onClose, book }: ValidateDialogProps): ReactElement {
  return (
    <Modal opened={opened} onClose={onClose} title="Validate a book" size={620}>
      <Content firstBook={book} onStarted={onClose} />
    </Modal>
  );
}

interface ContentProps {
  firstBook?: string;
  onStarted(): void;
}

function Content(props: ContentProps): ReactElement {
  const books = useApiQuery('books.list', {});
  const policy = useApiQuery('policy.get', {});
  return (
    <Loaded query={books}>
      {(all) =>
        all.length === 0 ? (
          <Missing screen="book" action="Go to Book">
            The workspace has no book yet. Import one first.
          </Missing>
        ) : (
          <Loaded query={policy}>{(current) => <ValidateForm {...props} books={all} current={current} />}</Loaded>
        )
      }
    </Loaded>
  );
}

function Missing({ screen, action, children }: { screen: string; action: string; children: string }): ReactElement {
  const link = (
    <Button component="a" href={linkTo(screen)} variant="default">
      {action}
    </Button>
  );
  return (
    <Notice tone="warning" action={link}>
      {children}
    </Notice>
  );
}

interface ValidateFormProps extends ContentProps {
  books: BookSummary[];
  current: PolicyVersion;
}

function ValidateForm({ books, current, firstBook, onStarted }: ValidateFormProps): ReactElement {
  const [name, setName] = useState(firstBook);
  const [wantedDate, setDate] = useState<string>();
  const [overrides, setOverrides] = useState<Settings>();
  const [basis, setBasis] = useState(current.policy.basis);
  const [fresh, setFresh] = useState(false);
  const newest = books.reduce((one, other) => (other.createdAt > one.createdAt ? other : one));
  const book = books.find((each) => each.name === name) ?? newest;
  const dates = useApiQuery('runs.dates', { book: book.name });
  const date = dates.data?.find((each) => each === wantedDate) ?? dates.data?.at(0);
  const validation = useValidation(onStarted);
  const { calibration, simulation } = overrides ?? current.policy;
  const catalogue = useApiQuery('calibration.catalogue', {}, { settled: true }).data;
  const fitCount = calibration.functionals.length * calibration.procedures.length;
  const derivedCount = calibration.models.filter((model) =>
    catalogue?.derivedModels.some(({ id }) => id === model),
  ).length;
  const cellCount = (calibration.models.length - derivedCount) * fitCount + derivedCount;
  const bases = Object.entries(BASIS_WORDS).map(([value, { label }]) => ({
    value,
    label: `${label} (${value === current.policy.basis ? 'as the policy says' : 'departs from the policy'})`,
  }));
  return (
    <Stack gap="sm">
      <Group grow>
        <NativeSelect
          label="Book"
          data={books.map((each) => each.name)}
          value={book.name}
          onChange={({ currentTarget }) => setName(currentTarget.value)}
        />
        <NativeSelect
          label="Valuation date"
          data={dates.data}
          value={date ?? ''}
          disabled={!date}
          onChange={({ currentTarget }) => setDate(currentTarget.value)}
        />
      </Group>
      {dates.data?.length === 0 && (
        <Missing screen="market" action="Go to Market">
          {`The workspace has no surface of ${formatSome(book.underlyings) || 'this book’s underlyings'}. Import the day’s quotes under that name.`}
        </Missing>
      )}
      <NativeSelect
        label="Judge on"
        description={BASIS_WORDS[basis].hint}
        inputWrapperOrder={['label', 'input', 'description']}
        data={bases}
        value={basis}
        onChange={({ currentTarget }) => setBasis(currentTarget.value as Basis)}
      />
      <Switch
        label="Simulate anew"
        description="Otherwise a run in which only marks have changed reuses the earlier prices, which are the same."
        checked={fresh}
        onChange={({ currentTarget }) => setFresh(currentTarget.checked)}
      />
      <Switch
        label={`Depart from policy version ${current.version} for this run`}
        description="The run and its report will say so."
        checked={overrides !== undefined}
        onChange={({ currentTarget }) => setOverrides(currentTarget.checked ? { calibration, simulation } : undefined)}
      />
      {overrides && (
        <>
          <SimulationFields value={simulation} onChange={(next) => setOverrides({ calibration, simulation: next })} />
          <CalibrationForm value={calibration} onChange={(next) => setOverrides({ calibration: next, simulation })} />
        </>
      )}
      <ErrorNotice error={validation.error ?? dates.error} />
      <Group justify="space-between" pos="sticky" bottom={0} py={6} bg="var(--panel)" style={{ zIndex: 2 }}>
        <Text size="xs" c="dimmed">
          {formatCount(book.tradeCount + book.rejectedCount, 'trade')} in {formatCount(cellCount, 'cell')}, on{' '}
          {formatCount(simulation.paths, 'path')}
          {book.synthetic && '. Synthetic data'}
        </Text>
        <Button
          disabled={!date || cellCount === 0}
          loading={validation.isPending}
          onClick={() => validation.mutate({ book: book.name, date, overrides: { ...overrides, basis }, fresh })}
        >
          Start
        </Button>
      </Group>
    </Stack>
  );
}
