import { Box, Button, Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatMoment } from '../../../common/format.ts';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import type { PolicyHistoryEntry } from '../../../main/workflows/runs/policy.ts';
import { readableSetting } from '../../../presentation/policy-words.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { ScrollRegion } from '../../components/layout/scroll-region.tsx';

interface VersionsProps {
  /** Newest first. */
  versions: PolicyHistoryEntry[];
  onReuse(policy: Policy): void;
}

export function Versions({ versions, onReuse }: VersionsProps): ReactElement {
  const hint = 'A version never changes, and every run names the one it used. The starting values are not a standard.';
  return (
    <Panel title="Versions" hint={hint} flush w={320} flex="none">
      <ScrollRegion label="Versions of the policy">
        {versions.map(({ version, createdAt, createdBy, note, changes, policy }, index) => (
          <Box key={version} py={8} style={{ borderTop: '1px solid var(--line)' }}>
            <Group justify="space-between" gap="xs">
              <Text fw={600}>Version {version}</Text>
              {index > 0 && (
                <Button variant="default" size="compact-xs" onClick={() => onReuse(policy)}>
                  Put version {version} in the form
                </Button>
              )}
            </Group>
            <Text size="xs" c="dimmed">
              {createdAt && version > 1 ? `${formatMoment(createdAt)}, by ${createdBy}` : 'Built in'}
            </Text>
            <Text size="xs">{note}</Text>
            {changes.map(({ path, from, to }) => (
              <Text key={path} size="xs" mt={2}>
                <Text span inherit c="dimmed">
                  {path}:
                </Text>{' '}
                {readableSetting(path, from)} → {readableSetting(path, to)}
              </Text>
            ))}
          </Box>
        ))}
      </ScrollRegion>
    </Panel>
  );
}
