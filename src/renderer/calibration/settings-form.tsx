import { Fieldset, MultiSelect, Select, SimpleGrid, Stack, Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import { functionalTitle } from '../../common/functional-names.ts';
import type { CalibrationSettings } from '../../engine/calibration/settings.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Loaded } from '../components/states/loaded.tsx';
import { type CalibrationFieldsProps, FigureInput, optionsOf } from './fields.tsx';
import { modelChoices } from './labels.ts';
import { ProcedureFields } from './procedure-fields.tsx';
import { RegionFields } from './region-fields.tsx';
import { WeightingFields } from './weighting-fields.tsx';

interface CalibrationFormProps {
  value: CalibrationSettings;
  onChange(value: CalibrationSettings): void;
  /** For a study, which takes no derived model. */
  fittedOnly?: boolean;
}

/** Every calibration setting. One that the chosen grid does not read stays hidden. */
export function CalibrationForm({ value, onChange, fittedOnly }: CalibrationFormProps): ReactElement {
  const query = useApiQuery('calibration.catalogue', {}, { settled: true });
  return (
    <Loaded query={query}>
      {(catalogue) => {
        const section: CalibrationFieldsProps = {
          catalogue: fittedOnly ? { ...catalogue, derivedModels: [] } : catalogue,
          value,
          change: (changes) => onChange({ ...value, ...changes }),
        };
        return (
          <Stack gap="xs">
            <GridFields {...section} />
            <ProcedureFields {...section} />
            <RegionFields {...section} />
            <SearchFields {...section} />
          </Stack>
        );
      }}
    </Loaded>
  );
}

function GridFields(section: CalibrationFieldsProps): ReactElement {
  const { catalogue, value, change } = section;
  return (
    <Fieldset legend="Grid" p="xs">
      <Stack gap="xs">
        <MultiSelect
          label="Models"
          description={
            catalogue.derivedModels.length > 0 &&
            'Local vol and Heston LSV are derived from the market surface, once for all functionals and procedures.'
          }
          {...optionsOf(modelChoices(catalogue))}
          value={value.models}
          error={value.models.length === 0 && 'Choose at least one.'}
          onChange={(models) => change({ models })}
        />
        <MultiSelect
          label="Functionals"
          description="The measures of error to minimise. Every fit is scored under all of them."
          {...optionsOf(catalogue.functionals.map((each) => ({ ...each, label: functionalTitle(each.id) })))}
          value={value.functionals}
          error={value.functionals.length === 0 && 'Choose at least one.'}
          onChange={(functionals) => change({ functionals })}
        />
        {value.models.includes('sv3') && (
          <Select
            label="SV3's starting volatility comes from"
            {...optionsOf(catalogue.models.filter(({ id }) => id === 'heston' || id === 'black-scholes'))}
            allowDeselect={false}
            value={value.sv3Start}
            onChange={(model) => change({ sv3Start: model as CalibrationSettings['sv3Start'] })}
          />
        )}
        <WeightingFields {...section} />
        <Switch
          label="Impose Feller’s condition"
          description="Keeps a square-root variance above zero, often at a large cost in fit."
          checked={value.feller}
          onChange={({ currentTarget }) => change({ feller: currentTarget.checked })}
        />
      </Stack>
    </Fieldset>
  );
}

function SearchFields({ catalogue, value, change }: CalibrationFieldsProps): ReactElement {
  const anneals = [value.optimiser, ...value.procedures].some((name) => name.includes('annealing'));
  return (
    <Fieldset legend="Search" p="xs">
      <SimpleGrid cols={anneals ? 3 : 2} spacing="xs">
        <Select
          label="Optimiser"
          {...optionsOf(catalogue.optimisers)}
          allowDeselect={false}
          value={value.optimiser}
          onChange={(optimiser) => optimiser && change({ optimiser })}
        />
        <FigureInput
          label="Search seed"
          min={0}
          allowDecimal={false}
          value={value.seed}
          onChange={(seed = value.seed) => change({ seed })}
        />
        {anneals && (
          <FigureInput
            label="Cooling a stage (0.5 is 50%)"
            min={0.01}
            max={0.99}
            value={value.cooling}
            onChange={(cooling = value.cooling) => change({ cooling })}
          />
        )}
      </SimpleGrid>
    </Fieldset>
  );
}
