import { Button, Drawer, Group, Stack, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatCount } from '../../../common/format.ts';
import type { CalibrationSettings } from '../../../engine/calibration/settings.ts';
import type { CalibrationCatalogue } from '../../../main/workflows/calibration/views.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { cellCountOf } from '../../calibration/labels.ts';
import { CalibrationForm } from '../../calibration/settings-form.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { updateRoute } from '../../shell/route.ts';

interface CalibrateDrawerProps {
  underlying: string;
  date: string;
  /** The settings of the calibration on screen, which the form starts from. */
  shown: CalibrationSettings | undefined;
  catalogue: CalibrationCatalogue;
  onClose(): void;
}

export function CalibrateDrawer({ underlying, date, shown, catalogue, onClose }: CalibrateDrawerProps): ReactElement {
  const policySettings = useApiQuery('calibration.defaults', {});
  const run = useApiMutation('calibration.run');
  const [draft, setDraft] = useState(shown);
  const showResult = ({ id }: { id: number }): void => {
    updateRoute({ underlying, date, calibration: String(id) });
    onClose();
  };
  return (
    <Drawer
      opened
      position="right"
      size={600}
      title={`Calibrate ${underlying} on ${date}`}
      styles={{ body: { paddingBottom: 0 } }}
      onClose={onClose}
    >
      <Loaded query={policySettings}>
        {(defaults) => {
          const settings = draft ?? defaults;
          const cellCount = cellCountOf(catalogue, settings);
          return (
            <>
              <CalibrationForm value={settings} onChange={setDraft} />
              <Stack gap="xs" py="xs" pos="sticky" bottom={0} bg="var(--mantine-color-body)" style={{ zIndex: 2 }}>
                <ErrorNotice error={run.error} />
                <Group gap="xs">
                  <Button variant="default" onClick={() => setDraft(defaults)}>
                    Use the policy’s settings
                  </Button>
                  <Text size="sm" c="dimmed" ml="auto">
                    {formatCount(cellCount, 'cell')}
                  </Text>
                  <Button
                    disabled={cellCount === 0}
                    loading={run.isPending}
                    onClick={() => run.mutate({ underlying, date, overrides: settings }, { onSuccess: showResult })}
                  >
                    Calibrate
                  </Button>
                </Group>
              </Stack>
            </>
          );
        }}
      </Loaded>
    </Drawer>
  );
}
