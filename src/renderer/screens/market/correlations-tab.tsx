import { Checkbox, Text } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import type { CorrelationsView } from '../../../main/workflows/market/record-views.ts';
import { describeHistoryRule, HOW_TO_SUPPLY_CORRELATIONS } from '../../../presentation/record-words.ts';
import { CORRELATION_COLUMNS, type CorrelationRow } from '../../../presentation/tables/records.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { RemoveButton } from './remove-button.tsx';

function idOf({ first, second }: CorrelationRow): string {
  return `${first}|${second}`;
}

export function CorrelationsTab({ underlying, date }: { underlying: string; date: string }): ReactElement {
  const [isOfAll, setOfAll] = useState(false);
  const request = { underlying: isOfAll ? undefined : underlying, date };
  const view = useApiQuery('market.correlations', request, { keepPrevious: true });
  const scope = (
    <Checkbox
      label="Of all underlyings"
      checked={isOfAll}
      onChange={({ currentTarget }) => setOfAll(currentTarget.checked)}
    />
  );
  const title = isOfAll ? 'Correlations' : `Correlations of ${underlying}`;
  return (
    <Loaded query={view}>{(loaded) => <Correlations view={loaded} date={date} title={title} scope={scope} />}</Loaded>
  );
}

interface CorrelationsProps {
  view: CorrelationsView;
  date: string;
  title: string;
  scope: ReactElement;
}

function Correlations({ view, date, title, scope }: CorrelationsProps): ReactElement {
  const rows = useMemo((): CorrelationRow[] => [...view.correlations, ...view.missing], [view]);
  const [chosenId, choose] = useState<string>();
  const chosen = rows.find((row) => idOf(row) === chosenId && row.origin === 'file');
  const actions = (
    <>
      {chosen && (
        <RemoveButton
          key={`${chosenId} ${chosen.date}`}
          label="Remove this pair…"
          kind="correlations"
          names={[chosen.first, chosen.second]}
          date={date}
        />
      )}
      {scope}
    </>
  );
  return (
    <>
      {view.missing.length > 0 && <Notice tone="info">{HOW_TO_SUPPLY_CORRELATIONS}</Notice>}
      <Panel
        title={title}
        hint="What a run of this day uses. Where no low and high are given, the policy’s shift makes the range. Choose a row to remove it."
        actions={actions}
        flex={1}
        mih={0}
        flush={rows.length > 0}
      >
        {rows.length > 0 ? (
          <DataGrid
            id="market-correlations"
            rows={rows}
            columns={CORRELATION_COLUMNS}
            rowId={idOf}
            chosenId={chosenId}
            onChoose={(row) => choose(idOf(row))}
          />
        ) : (
          <Text c="dimmed">There is no correlation, and no second underlying to have one with.</Text>
        )}
      </Panel>
      <Text size="xs" c="dimmed">
        {describeHistoryRule(view.historyRule)}
      </Text>
    </>
  );
}
