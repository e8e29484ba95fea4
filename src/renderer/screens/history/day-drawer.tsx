import { Button, Drawer, Group, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { useApiQuery } from '../../api/hooks.ts';
import { Loaded } from '../../components/states/loaded.tsx';
import { linkTo, updateRoute } from '../../shell/route.ts';
import { Findings } from './findings.tsx';

interface DayDrawerProps {
  underlying: string;
  date: string;
  study?: string;
}

/** One day's grid: its validation runs, and the study's own cells and products. */
export function DayDrawer({ underlying, date, study }: DayDrawerProps): ReactElement {
  const day = useApiQuery('history.day', { underlying, date, study });
  return (
    <Drawer
      opened
      position="right"
      size="78%"
      title={`${underlying} on ${date}`}
      onClose={() => updateRoute({ date: undefined })}
    >
      <Loaded query={day}>
        {({ runs, tables }) => (
          <Stack gap="xs">
            <Group gap="xs">
              {runs.map(({ id, bookName }) => (
                <Button key={id} component="a" href={linkTo('grid', { run: id })}>
                  Price grid of {bookName}
                </Button>
              ))}
              <Button variant="default" component="a" href={linkTo('market', { underlying, date })}>
                The day’s surface
              </Button>
              <Button variant="default" component="a" href={linkTo('calibration', { underlying, date })}>
                Calibrate the day
              </Button>
              {runs.length === 0 && <Text c="dimmed">No book has been validated on this day.</Text>}
            </Group>
            {tables.length === 0 && (
              <Text c="dimmed">
                {study
                  ? 'This is not one of the study’s finished days.'
                  : 'Run or choose a study to see its grid here.'}
              </Text>
            )}
            {tables.length > 0 && tables[0].id !== 'day-prices' && (
              <Text c="dimmed">The study priced no product on this day.</Text>
            )}
            <Findings findings={tables} />
          </Stack>
        )}
      </Loaded>
    </Drawer>
  );
}
