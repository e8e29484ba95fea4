import { Box, Button, Group, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import { formatCount, formatSome } from '../../../common/format.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { SampleButton } from '../../components/controls/sample-button.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { ImportMarketDialog } from '../../import/import-market-dialog.tsx';
import { ValidateButton } from '../../runs/validate-button.tsx';
import { ImportBookDialog } from '../book/import-book-dialog.tsx';

/** What a workspace with no run opens on. */
export function FirstSteps(): ReactElement {
  const days = useApiQuery('market.days', {}).data ?? [];
  const books = useApiQuery('books.list', {}).data ?? [];
  const [dialog, setDialog] = useState<'market' | 'book' | null>(null);
  const close = (): void => setDialog(null);
  const underlyings = [...new Set(days.map(({ underlying }) => underlying))];
  const held = `${formatCount(days.length, 'day')} of ${formatSome(underlyings)}`;
  const booked = formatSome(
    books.map(({ name, tradeCount, rejectedCount }) => `${name} (${formatCount(tradeCount + rejectedCount, 'trade')})`),
  );
  const importButton = (kind: 'market' | 'book', label: string, isNext: boolean): ReactElement => (
    <Button variant={isNext ? 'filled' : 'default'} onClick={() => setDialog(kind)}>
      {label}
    </Button>
  );
  const [hasMarket, hasBook] = [days.length > 0, books.length > 0];
  return (
    <Stack maw={760} w="100%" mx="auto" mt="4vh" gap={10}>
      <div>
        <Title order={2} fz="xl">
          Check a book’s marks in four steps
        </Title>
        <Text c="dimmed">
          Plumbline fits several models to the day’s option quotes, prices each trade in all of them, and shows which
          marks the market can justify. Nothing leaves this computer.
        </Text>
      </div>
      <Box className="panel">
        <Step
          number={1}
          title="Import the day’s quotes"
          done={hasMarket && held}
          action={importButton('market', 'Import market data…', !hasMarket)}
        >
          An option chain or a vol surface, as your vendor exports it, and any rate curve.
        </Step>
        <Step
          number={2}
          title="Import the book"
          done={hasBook && booked}
          action={importButton('book', 'Import a book…', hasMarket && !hasBook)}
        >
          A row a trade: its terms, its quantity and the trader’s mark.
        </Step>
        <Step number={3} title="Validate" action={<ValidateButton disabled={!hasMarket || !hasBook} />}>
          Every mark gets a verdict, and this screen lists what needs attention.
        </Step>
        <Step number={4} title="Sign off and report">
          Settle each exception and sign. A second person approves, and the report is ready.
        </Step>
      </Box>
      <SampleOffer />
      <ImportMarketDialog opened={dialog === 'market'} onClose={close} onImported={close} />
      <ImportBookDialog opened={dialog === 'book'} onClose={close} onImported={close} />
    </Stack>
  );
}

interface FirstStepProps {
  number: number;
  title: string;
  /** What the workspace holds, once the step is done. */
  done?: string | false;
  action?: ReactNode;
  children: ReactNode;
}

function Step({ number, title, done, action, children }: FirstStepProps): ReactElement {
  return (
    <Group wrap="nowrap" p="md" style={{ borderTop: number > 1 ? '1px solid var(--line)' : undefined }}>
      <ThemeIcon radius="xl" variant={done ? 'filled' : 'default'} fw={600}>
        {done ? <IconCheck size={16} role="img" aria-label="Done" /> : number}
      </ThemeIcon>
      <Box flex={1} miw={0}>
        <Text fw={600}>{title}</Text>
        <Text size="xs" c="dimmed">
          {done || children}
        </Text>
      </Box>
      {action}
    </Group>
  );
}

function SampleOffer(): ReactElement {
  const validation = useApiMutation('runs.validate');
  return (
    <Box className="panel" p="md">
      <Group>
        <Box flex={1} miw={300}>
          <Text fw={600}>No files to hand?</Text>
          <Text size="xs" c="dimmed">
            Load and validate a made-up index and a book in which a few trades are marked wrong.
          </Text>
        </Box>
        <SampleButton onLoaded={({ book, date }) => validation.mutate({ book, date })} />
      </Group>
      <ErrorNotice error={validation.error} />
    </Box>
  );
}
