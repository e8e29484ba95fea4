import { Button, CloseButton, Fieldset, Group, MultiSelect, Select, Stack, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { type CalibrationFieldsProps, FigureInput, optionsOf } from './fields.tsx';
import { parameterOwnerOf, procedureLabel } from './labels.ts';

const PENALTIES = [
  { step: 'previous-day', setting: 'previousDayPenalty', label: 'Penalty on moving (0: none)' },
  { step: 'penalty-additive', setting: 'additivePenalty', label: 'Added penalty, g' },
  { step: 'penalty-scaled', setting: 'scaledPenalty', label: 'Scaled penalty, f' },
] as const;

function hasStep(procedures: readonly string[], step: string): boolean {
  return procedures.some((procedure) => procedure.split('+').includes(step));
}

export function ProcedureFields(section: CalibrationFieldsProps): ReactElement {
  const { catalogue, value, change } = section;
  const combined = value.procedures
    .filter((procedure) => procedure.includes('+'))
    .map((id) => ({ id, label: procedureLabel(catalogue, id), description: 'These steps together' }));
  const penalties = PENALTIES.filter(({ step }) => hasStep(value.procedures, step));
  return (
    <Fieldset legend="Procedure" p="xs">
      <Stack gap="xs">
        <MultiSelect
          label="Procedures"
          description="Each makes its own cell for every fitted model and functional."
          {...optionsOf([...catalogue.procedureSteps, ...combined])}
          value={value.procedures}
          error={value.procedures.length === 0 && 'Choose at least one.'}
          onChange={(procedures) =>
            change({ procedures, bounds: hasStep(procedures, 'constrained') ? value.bounds : {} })
          }
        />
        <StepCombiner {...section} />
        {penalties.length > 0 && (
          <Group grow gap="xs">
            {penalties.map(({ setting, label }) => (
              <FigureInput
                key={setting}
                label={label}
                min={0}
                value={value[setting]}
                onChange={(weight = 0) => change({ [setting]: weight })}
              />
            ))}
          </Group>
        )}
        {hasStep(value.procedures, 'constrained') && <BoundFields {...section} />}
      </Stack>
    </Fieldset>
  );
}

function StepCombiner({ catalogue, value, change }: CalibrationFieldsProps): ReactElement {
  const [steps, setSteps] = useState<string[]>([]);
  const add = (): void => {
    change({ procedures: [...new Set([...value.procedures, steps.join('+')])] });
    setSteps([]);
  };
  return (
    <Group gap="xs" align="end" wrap="nowrap">
      <MultiSelect
        flex={1}
        label="Combine steps into one procedure"
        {...optionsOf(catalogue.procedureSteps.filter(({ id }) => id !== 'full'))}
        value={steps}
        onChange={setSteps}
      />
      <Button variant="default" disabled={steps.length < 2} onClick={add}>
        Add
      </Button>
    </Group>
  );
}

function BoundFields({ catalogue, value, change }: CalibrationFieldsProps): ReactElement {
  const { bounds } = value;
  const parameters = catalogue.models
    .filter(({ id }) => value.models.some((model) => parameterOwnerOf(catalogue, model)?.id === id))
    .flatMap((model) =>
      model.parameters.map((each) => ({
        ...each,
        id: `${model.id}.${each.name}`,
        label: `${model.label}: ${each.name}`,
      })),
    );
  const setBounds = (key: string, ends: [number, number]): void => change({ bounds: { ...bounds, [key]: ends } });
  const remove = (key: string): void =>
    change({ bounds: Object.fromEntries(Object.entries(bounds).filter(([other]) => other !== key)) });
  return (
    <Stack gap={4}>
      <Select
        label="Fix or bound a parameter"
        description="Give it the same value at both ends to fix it."
        placeholder="Choose a parameter"
        {...optionsOf(parameters.filter(({ id }) => !(id in bounds)))}
        value={null}
        onChange={(key) => {
          const chosen = parameters.find(({ id }) => id === key);
          if (chosen) setBounds(chosen.id, [...chosen.bounds]);
        }}
      />
      {Object.entries(bounds).map(([key, [lower, upper]]) => {
        const label = parameters.find(({ id }) => id === key)?.label ?? key;
        return (
          <Group key={key} gap="xs" wrap="nowrap">
            <Text size="sm" flex={1}>
              {label}
            </Text>
            <FigureInput
              w={90}
              aria-label={`${label}, lowest`}
              value={lower}
              onChange={(end = lower) => setBounds(key, [end, upper])}
            />
            <Text size="sm">to</Text>
            <FigureInput
              w={90}
              aria-label={`${label}, highest`}
              value={upper}
              error={lower > upper}
              onChange={(end = upper) => setBounds(key, [lower, end])}
            />
            <CloseButton aria-label={`Free ${label}`} onClick={() => remove(key)} />
          </Group>
        );
      })}
    </Stack>
  );
}
