import { ActionIcon, Group, NativeSelect } from '@mantine/core';
import { IconChevronLeft, IconChevronRight } from '@tabler/icons-react';
import type { ReactElement } from 'react';

export interface Day {
  underlying: string;
  date: string;
}

interface DayPickerProps {
  /** By underlying and rising date. */
  days: readonly Day[];
  value: Day;
  /** Another underlying keeps the date if it has it. */
  onChange(day: Day): void;
}

/** The wanted day, or else the latest of the wanted underlying, or else of the first. `days` is not empty. */
export function chooseDay<Listed extends Day>(days: readonly Listed[], wanted: Partial<Day>): Listed {
  const named = days.find((day) => day.underlying.toUpperCase() === wanted.underlying?.toUpperCase()) ?? days[0];
  const own = days.filter((day) => day.underlying === named.underlying);
  return own.find((day) => day.date === wanted.date) ?? own[own.length - 1];
}

export function DayPicker({ days, value: { underlying, date }, onChange }: DayPickerProps): ReactElement {
  const dates = days.filter((day) => day.underlying === underlying).map((day) => day.date);
  const step = (label: string, to: string | undefined, icon: ReactElement): ReactElement => (
    <ActionIcon
      variant="default"
      size={30}
      aria-label={label}
      disabled={to === undefined}
      onClick={() => to && onChange({ underlying, date: to })}
    >
      {icon}
    </ActionIcon>
  );
  return (
    <>
      <NativeSelect
        aria-label="Underlying"
        maw={200}
        data={[...new Set(days.map((day) => day.underlying))]}
        value={underlying}
        onChange={({ currentTarget }) => {
          const chosen = chooseDay(days, { underlying: currentTarget.value, date });
          onChange({ underlying: chosen.underlying, date: chosen.date });
        }}
      />
      <Group gap={2} wrap="nowrap">
        {step('Earlier day', dates[dates.indexOf(date) - 1], <IconChevronLeft size={14} />)}
        <NativeSelect
          aria-label="Day"
          data={dates.toReversed()}
          value={date}
          onChange={({ currentTarget }) => onChange({ underlying, date: currentTarget.value })}
        />
        {step('Later day', dates[dates.indexOf(date) + 1], <IconChevronRight size={14} />)}
      </Group>
    </>
  );
}
