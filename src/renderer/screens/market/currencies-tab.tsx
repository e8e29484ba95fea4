import { Button, Group, NativeSelect, Text, TextInput } from '@mantine/core';
import { type FormEvent, type ReactElement, useMemo, useState } from 'react';
import type { CurrenciesView } from '../../../main/workflows/market/record-views.ts';
import { HOW_TO_SUPPLY_CURVES, HOW_TO_SUPPLY_FX_VOLS } from '../../../presentation/record-words.ts';
import {
  CURVE_COLUMNS,
  curveRows,
  FX_VOL_COLUMNS,
  fxVolRows,
  type TenorRow,
  UNDERLYING_CURRENCY_COLUMNS,
} from '../../../presentation/tables/records.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { RemoveButton } from './remove-button.tsx';

interface DayChoice {
  underlying: string;
  date: string;
}

const TENOR_PANELS = {
  'currency-curves': {
    title: 'Curves',
    hint: 'Continuous zero rates, Actual/365. The latest on or before this day.',
    picker: 'Currency',
    columns: CURVE_COLUMNS,
    whenNone: HOW_TO_SUPPLY_CURVES,
  },
  'fx-vols': {
    title: 'FX vols',
    hint: 'At the money. The latest on or before this day. EURUSD is dollars a euro.',
    picker: 'Currency pair',
    columns: FX_VOL_COLUMNS,
    whenNone: HOW_TO_SUPPLY_FX_VOLS,
  },
};

export function CurrenciesTab(day: DayChoice): ReactElement {
  const view = useApiQuery('market.currencies', { date: day.date }, { keepPrevious: true });
  return <Loaded query={view}>{(loaded) => <Currencies view={loaded} {...day} />}</Loaded>;
}

function Currencies({ view, underlying, date }: DayChoice & { view: CurrenciesView }): ReactElement {
  const curves = useMemo(() => view.curves.map((curve) => ({ ...curve, rows: curveRows(curve) })), [view]);
  const fxVols = useMemo(() => view.fxVols.map((vols) => ({ ...vols, rows: fxVolRows(vols) })), [view]);
  const currency = view.underlyings.find((each) => each.underlying === underlying)?.currency ?? '';
  return (
    <Group flex={1} mih={0} gap={10} align="stretch" wrap="nowrap">
      <Panel
        title="Underlyings"
        hint="A trade in another currency than its underlying’s is a quanto. A currency that is set here outranks the files’."
        flex={1}
        flush
      >
        <CurrencyForm key={`${underlying} ${currency}`} underlying={underlying} stored={currency} />
        <DataGrid id="market-currencies" rows={view.underlyings} columns={UNDERLYING_CURRENCY_COLUMNS} />
      </Panel>
      <TenorPanel kind="currency-curves" all={curves} date={date} />
      <TenorPanel kind="fx-vols" all={fxVols} date={date} />
    </Group>
  );
}

function CurrencyForm({ underlying, stored }: { underlying: string; stored: string }): ReactElement {
  const [code, setCode] = useState(stored);
  const set = useApiMutation('market.setCurrency');
  const save = (event: FormEvent): void => {
    event.preventDefault();
    set.mutate({ underlying, currency: code.trim() || null });
  };
  return (
    <form onSubmit={save} style={{ padding: '0 10px 10px' }}>
      <Group align="flex-end" gap="xs" mb={set.error ? 6 : 0}>
        <TextInput
          label={`Currency of ${underlying}`}
          placeholder="Not known"
          value={code}
          maxLength={3}
          onChange={({ currentTarget }) => setCode(currentTarget.value.toUpperCase())}
        />
        <Button type="submit" disabled={code === stored} loading={set.isPending}>
          Set
        </Button>
      </Group>
      <ErrorNotice error={set.error} />
    </form>
  );
}

interface TenorPanelProps {
  kind: keyof typeof TENOR_PANELS;
  all: { rows: TenorRow[]; source: { name: string } }[];
  date: string;
}

function TenorPanel({ kind, all, date }: TenorPanelProps): ReactElement {
  const { title, hint, picker, columns, whenNone } = TENOR_PANELS[kind];
  const [wanted, choose] = useState<string>();
  const shown = all.find(({ rows }) => rows[0].name === wanted) ?? all.at(0);
  if (!shown) {
    return (
      <Panel title={title} hint={hint} flex={1}>
        <Text c="dimmed">None for this day. {whenNone}</Text>
      </Panel>
    );
  }
  const [{ name, date: ownDate }] = shown.rows;
  const actions = (
    <>
      <NativeSelect
        aria-label={picker}
        data={all.map(({ rows }) => rows[0].name)}
        value={name}
        onChange={({ currentTarget }) => choose(currentTarget.value)}
      />
      <RemoveButton key={`${name} ${ownDate}`} label="Remove…" kind={kind} names={[name]} date={date} />
    </>
  );
  return (
    <Panel title={title} hint={hint} actions={actions} flex={1} flush>
      <Text size="xs" c="dimmed" px={10} pb={6} flex="none" truncate>
        From {shown.source.name}
      </Text>
      <DataGrid id={`market-${kind}`} rows={shown.rows} columns={columns} />
    </Panel>
  );
}
