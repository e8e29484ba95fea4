import { Button, List, Table, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatCount, formatFixed, formatMoment } from '../../../common/format.ts';
import type { MarketAssessment } from '../../../engine/risk/assessment.ts';
import type { SignOffStatus } from '../../../main/signing/sign-off.ts';
import type { ListedRun } from '../../../main/workflows/runs/runs.ts';
import { BASIS_WORDS, groupsWithTrades, MODEL_STANDINGS, modelStandings } from '../../../presentation/basis-words.ts';
import { countCells } from '../../../presentation/cell-words.ts';
import { describeChanges, describeReuse } from '../../../presentation/risk-format.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import type { RunOverview } from '../../../presentation/run-views.ts';
import { describeExceptions } from '../../../presentation/sign-off-words.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { ScrollRegion } from '../../components/layout/scroll-region.tsx';
import { Tag } from '../../components/layout/tag.tsx';
import { Term } from '../../components/layout/term.tsx';
import { linkTo } from '../../shell/route.ts';

const NEXT_STEPS: Record<SignOffStatus, string> = {
  draft: 'A preparer signs the run, and a second person approves it.',
  prepared: 'It is prepared, and waits for a second person to approve it.',
  approved: 'It is approved. Its report is final.',
  rejected: 'It was rejected. Correct the inputs and validate again.',
  superseded: 'A later run has replaced it.',
  altered: 'Its signatures no longer hold.',
};

export function NextStep({ run, overview }: { run: ListedRun; overview: RunOverview }): ReactElement {
  const open = useApiQuery('signOff.outcome', { run: run.id }).data?.open ?? [];
  const basis = BASIS_WORDS[overview.policy.basis];
  const toSettle = run.signOff === 'draft' && open.length > 0;
  const link = (
    <Button component="a" href={linkTo('sign-off', { run: run.id })} variant="default" size="compact-xs">
      Go to sign-off
    </Button>
  );
  return (
    <Panel title={`This run: ${basis.label.toLowerCase()}`} actions={link} flex="none">
      <Text size="xs">
        {toSettle && `${describeExceptions(open)} ${open.length === 1 ? 'needs' : 'need'} a decision. `}
        {NEXT_STEPS[run.signOff]}
      </Text>
      <Text size="xs" c="dimmed" mt={4}>
        {basis.hint} {formatCount(run.tradeCount, 'trade')} in {formatCount(countCells(overview.cells), 'cell')} under
        policy version {run.policyVersion}
        {overview.overrides.length > 0 && ', with overrides'}. Started {formatMoment(run.createdAt)}.
        {run.pricesFrom && ` ${describeReuse(run.pricesFrom)}`}
      </Text>
    </Panel>
  );
}

export function SinceLastRun({ overview: { changes, header, cells } }: { overview: RunOverview }): ReactElement {
  if (!changes) {
    return (
      <Panel title="Since the last run" flex="none">
        <Text size="xs" c="dimmed">
          This is the book’s first run: the next is compared with it.
        </Text>
      </Panel>
    );
  }
  const nameOf = (model: string): string => cells.find((cell) => cell.model === model)?.modelLabel ?? model;
  const link = (
    <Button component="a" href={linkTo('overview', { run: changes.runId })} variant="default" size="compact-xs">
      Open {changes.date}
    </Button>
  );
  return (
    <Panel title="Since the last run" actions={link} flush flex={1}>
      <ScrollRegion label="Changes">
        <List size="xs" spacing={3}>
          {describeChanges(changes, header.policyVersion, nameOf).map((sentence) => (
            <List.Item key={sentence}>{sentence}</List.Item>
          ))}
        </List>
      </ScrollRegion>
    </Panel>
  );
}

export function AdmittedModels({ overview: { markets, joints, cells } }: { overview: RunOverview }): ReactElement {
  return (
    <Panel title="Models that count" hint={GLOSSARY.admitted.hint} flush flex={1}>
      <ScrollRegion label="Models">
        {markets.length === 0 && (
          <Text size="xs" c="dimmed">
            None of the book’s underlyings has a surface.
          </Text>
        )}
        {groupsWithTrades({ markets, joints }).map(({ market, title }) => (
          <ModelTable key={title} title={title} market={market} cells={cells} />
        ))}
      </ScrollRegion>
    </Panel>
  );
}

function ModelTable({
  title,
  market,
  cells,
}: {
  title: string;
  market: MarketAssessment;
  cells: RunOverview['cells'];
}): ReactElement {
  const labels = new Map(cells.map(({ model, modelLabel }) => [model, modelLabel]));
  const { admission } = market;
  const points = (vol: number | null): string => formatFixed(vol && 100 * vol, 2);
  const hint = `The model’s smallest error in implied vol. Up to ${points(admission.limit)} points counts in full today.`;
  return (
    <Table verticalSpacing={2} horizontalSpacing={2} mb={6}>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>{title}</Table.Th>
          <Table.Th ta="right" colSpan={2}>
            <Term hint={hint}>Fit, vol points</Term>
          </Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {modelStandings(market, cells).map(({ model, error, standing, reason }) => (
          <Table.Tr key={model} c={standing === 'left-out' ? 'dimmed' : undefined}>
            <Table.Td style={{ fontVariantNumeric: 'normal' }}>{labels.get(model)}</Table.Td>
            <Table.Td ta="right">{reason && <Tag title={reason}>{MODEL_STANDINGS[standing]}</Tag>}</Table.Td>
            <Table.Td ta="right" w={44}>
              {points(error)}
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
