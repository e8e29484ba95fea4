import { Fieldset, Select, SimpleGrid, Stack, Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatFixed } from '../../common/format.ts';
import type { CalibrationSettings } from '../../engine/calibration/settings.ts';
import { type CalibrationFieldsProps, FigureInput, optionsOf } from './fields.tsx';

type Limit = keyof CalibrationSettings['regionLimits'];

const LIMITS: [Limit, string][] = [
  ['minYears', 'Shortest, years'],
  ['minMoneyness', 'Lowest strike over spot'],
  ['maxDeviations', 'Standard deviations'],
  ['maxYears', 'Longest, years'],
  ['maxMoneyness', 'Highest strike over spot'],
  ['minPrice', 'Least price'],
];

export function RegionFields({ catalogue, value, change }: CalibrationFieldsProps): ReactElement {
  const region = catalogue.regions.find(({ id }) => id === value.region);
  const setLimit = (limit: Limit, figure: number | undefined): void => {
    const { [limit]: _replaced, ...others } = value.regionLimits;
    change({ regionLimits: figure === undefined ? others : { ...others, [limit]: figure } });
  };
  return (
    <Fieldset legend="Quotes" p="xs">
      <Stack gap="xs">
        <Select
          label="Region"
          description={`${region?.description}. A figure below replaces the region’s own.`}
          {...optionsOf(catalogue.regions)}
          allowDeselect={false}
          value={value.region}
          onChange={(id) => id && change({ region: id, regionLimits: {} })}
        />
        <SimpleGrid cols={3} spacing="xs" verticalSpacing={4}>
          {LIMITS.map(([limit, label]) => (
            <FigureInput
              key={limit}
              label={label}
              min={0}
              placeholder={region?.limits[limit] === undefined ? 'No limit' : formatFixed(region.limits[limit], 2)}
              value={value.regionLimits[limit]}
              onChange={(figure) => setLimit(limit, figure)}
            />
          ))}
        </SimpleGrid>
        <Switch
          label="Smooth the surface free of arbitrage first"
          checked={value.smooth}
          onChange={({ currentTarget }) => change({ smooth: currentTarget.checked })}
        />
      </Stack>
    </Fieldset>
  );
}
