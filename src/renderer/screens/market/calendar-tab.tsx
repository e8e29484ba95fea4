import { Button, Checkbox, Group, NativeSelect, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatCount } from '../../../common/format.ts';
import type { OperationInput } from '../../../main/api/operations/index.ts';
import type { CalendarView } from '../../../main/workflows/market/calendars.ts';
import { describeCalendar } from '../../../presentation/calendar-words.ts';
import { CALENDAR_COLUMNS, DISAGREEMENT_COLUMNS } from '../../../presentation/tables/calendar.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { DateField } from '../../components/controls/date-field.tsx';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';

type Change = Omit<OperationInput<'calendar.change'>, 'underlying'>;

const YEARS_EITHER_WAY = 30;

export function CalendarTab({ underlying }: { underlying: string }): ReactElement {
  const [year, setYear] = useState<number>();
  const view = useApiQuery('calendar.show', { underlying, year }, { keepPrevious: true });
  return <Loaded query={view}>{(calendar) => <Calendar calendar={calendar} onYear={setYear} />}</Loaded>;
}

function Calendar({ calendar, onYear }: { calendar: CalendarView; onYear(year: number): void }): ReactElement {
  const { underlying, year, days, disagreements, closes } = calendar;
  const [date, setDate] = useState<string>();
  const choose = (chosen: string | undefined): void => {
    setDate(chosen);
    if (chosen) onYear(Number(chosen.slice(0, 4)));
  };
  const years = Array.from({ length: 2 * YEARS_EITHER_WAY + 1 }, (_, at) => String(year - YEARS_EITHER_WAY + at));
  const yearPicker = (
    <NativeSelect
      aria-label="Year"
      data={years}
      value={String(year)}
      onChange={({ currentTarget }) => onYear(Number(currentTarget.value))}
    />
  );
  const rows = {
    rowId: (row: { date: string }) => row.date,
    chosenId: date,
    onChoose: (row: { date: string }) => choose(row.date),
  };
  return (
    <>
      <CalendarForm calendar={calendar} date={date} onDate={choose} />
      <Group flex={1} mih={0} gap={10} align="stretch" wrap="nowrap">
        <Panel title={`Holidays of ${underlying}`} actions={yearPicker} flex={3} flush>
          <DataGrid id="calendar-days" rows={days} columns={CALENDAR_COLUMNS} {...rows} />
        </Panel>
        <Panel
          title="Against the spot history"
          hint="A trade that needs a missing close is unpriced unless the book gives its past. Choose a row to change that day."
          flex={2}
          flush={disagreements.length > 0}
        >
          {disagreements.length > 0 ? (
            <DataGrid id="calendar-disagreements" rows={disagreements} columns={DISAGREEMENT_COLUMNS} {...rows} />
          ) : (
            <Text c="dimmed">
              {closes < 2
                ? 'There is no history of closes to compare.'
                : `The calendar agrees with all ${formatCount(closes, 'close')}.`}
            </Text>
          )}
        </Panel>
      </Group>
    </>
  );
}

interface CalendarFormProps {
  calendar: CalendarView;
  date: string | undefined;
  onDate(date: string | undefined): void;
}

function CalendarForm({ calendar, date, onDate }: CalendarFormProps): ReactElement {
  const { underlying, exchange, exchangeOfName, exchanges, choice, days } = calendar;
  const [reason, setReason] = useState('');
  const [isShared, setShared] = useState(false);
  const change = useApiMutation('calendar.change');
  const save = (changes: Change): void => change.mutate({ underlying, ...changes }, { onSuccess: () => setReason('') });
  const day = days.find((one) => one.date === date);
  const isEdited = day?.source === 'exchange' || day?.source === 'underlying';
  const dates = date ? [date] : [];
  const scope = isShared && exchange ? 'exchange' : 'underlying';
  const choices = [
    { value: 'auto', label: `By its name: ${exchangeOfName?.label ?? 'none'}` },
    ...exchanges.map(({ id, label }) => ({ value: id, label })),
    { value: 'none', label: 'None' },
  ];
  return (
    <Panel
      title="Calendar"
      hint="Changes are logged, and serve later runs. A finished run keeps its own holidays."
      flex="none"
    >
      <Text mb={6}>{describeCalendar(calendar)}</Text>
      <Group align="flex-end" gap="xs">
        <NativeSelect
          label="Exchange"
          data={choices}
          value={choice}
          onChange={({ currentTarget }) => save({ exchange: currentTarget.value })}
          mr="md"
        />
        <DateField label="Day" value={date} onChange={onDate} w={120} />
        <TextInput
          label="Reason"
          value={reason}
          maxLength={200}
          disabled={isEdited}
          onChange={({ currentTarget }) => setReason(currentTarget.value)}
          w={220}
        />
        {exchange && (
          <Checkbox
            label={`For every underlying on the ${exchange.label} calendar`}
            checked={isShared}
            disabled={isEdited}
            onChange={({ currentTarget }) => setShared(currentTarget.checked)}
            mb={7}
          />
        )}
        <Button
          disabled={!date}
          loading={change.isPending}
          onClick={() => save(isEdited ? { restore: dates } : { [day ? 'open' : 'close']: dates, scope, reason })}
        >
          {isEdited ? 'Take the edit back' : day ? 'Make it a trading day' : 'Make it a holiday'}
        </Button>
      </Group>
      <ErrorNotice error={change.error} />
    </Panel>
  );
}
