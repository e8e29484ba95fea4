import { Button } from '@mantine/core';
import type { GridApi, SelectionChangedEvent } from 'ag-grid-community';
import { type ReactElement, useRef, useState } from 'react';
import type { Decision } from '../../../main/signing/decision.ts';
import type { Exception, SignOffView } from '../../../main/workflows/signing/view.ts';
import { EXCEPTION_COLUMNS } from '../../../presentation/tables/sign-off.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { CHECKBOX_COLUMN, MANY_ROWS } from '../../components/grid/row-selection.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { ExternalButton } from '../../runs/external/external-button.tsx';
import { linkTo } from '../../shell/route.ts';
import { DecisionForm } from './decision-form.tsx';
import { ExceptionDetails } from './exception-details.tsx';
import { ReconfirmButton } from './reconfirm-button.tsx';

const idOf = ({ id }: Exception): string => id;

export function Exceptions({ view }: { view: SignOffView }): ReactElement {
  const { runId, exceptions, status } = view;
  const grid = useRef<GridApi<Exception>>(null);
  const [selectedIds, setSelectedIds] = useState<ReadonlySet<string>>(new Set());
  const [seen, setSeen] = useState<Decision[]>([]);
  const [focusedId, setFocusedId] = useState<string>();
  const focused = exceptions.find(({ id }) => id === focusedId) ?? exceptions.at(0);
  const isDraft = status === 'draft';
  const selected = isDraft ? exceptions.filter(({ id }) => selectedIds.has(id)) : [];
  const select = ({ api }: SelectionChangedEvent<Exception>): void => {
    grid.current = api;
    setSeen(view.decisions);
    setSelectedIds(new Set(api.getSelectedRows().map(idOf)));
  };
  const marksLink = (
    <Button
      component="a"
      variant="subtle"
      size="compact-xs"
      href={linkTo('marks', { run: runId, trade: selected.at(0)?.id })}
    >
      See {selected.length > 0 ? selected[0].id : 'all trades'} in Marks
    </Button>
  );
  const hint =
    'The trades that did not pass. A breach needs a decision, and so does an unchecked trade above the policy’s amount. The others may have one.';
  return (
    <Panel
      title="Exceptions and decisions"
      hint={hint}
      actions={
        <>
          {isDraft && <ReconfirmButton view={view} selected={selected} onDone={() => grid.current?.deselectAll()} />}
          {isDraft && <ExternalButton run={runId} trade={selected.at(0)?.id} />}
          {marksLink}
        </>
      }
      flush
      flex={1}
      mih={340}
    >
      {exceptions.length === 0 ? (
        <EmptyState title="Nothing to settle">Every mark that was checked passes.</EmptyState>
      ) : (
        <>
          {isDraft && (
            <DecisionForm
              view={view}
              selected={selected}
              seen={seen}
              onSeen={() => setSeen(view.decisions)}
              onDone={() => grid.current?.deselectAll()}
            />
          )}
          <DataGrid
            id="sign-off.exceptions"
            rows={exceptions}
            columns={EXCEPTION_COLUMNS}
            pinned={1}
            rowId={idOf}
            rowSelection={isDraft ? MANY_ROWS : undefined}
            selectionColumnDef={CHECKBOX_COLUMN}
            onSelectionChanged={select}
            onCellFocused={({ api, rowIndex }) => setFocusedId(api.getDisplayedRowAtIndex(rowIndex ?? -1)?.data?.id)}
          />
          {focused && <ExceptionDetails run={runId} exception={focused} />}
        </>
      )}
    </Panel>
  );
}
