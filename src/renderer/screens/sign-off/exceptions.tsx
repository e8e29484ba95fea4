import { Button } from '@mantine/core';
import type { ColDef, GridApi, SelectionChangedEvent } from 'ag-grid-community';
import type { CustomCellRendererProps } from 'ag-grid-react';
import { type ReactElement, useRef, useState } from 'react';
import { formatMoney, formatNumber } from '../../../common/format.ts';
import type { Exception, SignOffView } from '../../../main/workflows/signing/view.ts';
import { GLOSSARY, VERDICTS } from '../../../presentation/risk-glossary.ts';
import { describeDecision } from '../../../presentation/sign-off-words.ts';
import { DataGrid, figureColumn } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Tag } from '../../components/layout/tag.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { VerdictTag } from '../../runs/verdict-tag.tsx';
import { linkTo } from '../../shell/route.ts';
import { DecisionForm } from './decision-form.tsx';

type Cell = CustomCellRendererProps<Exception>;

const MANY_ROWS = { mode: 'multiRow', enableClickSelection: true, selectAll: 'filtered' } as const;
const CHECKBOX_COLUMN = { width: 32, minWidth: 32 };

function explained(term: keyof typeof GLOSSARY): ColDef<Exception> {
  return { headerName: GLOSSARY[term].label, headerTooltip: GLOSSARY[term].hint };
}

const COLUMNS: ColDef<Exception>[] = [
  { field: 'id', headerName: 'Trade', width: 100, tooltip: true },
  { field: 'description', headerName: 'Terms', flex: 2, minWidth: 120, tooltip: true },
  { field: 'desk', width: 110, tooltip: true },
  {
    ...explained('verdict'),
    colId: 'verdict',
    width: 96,
    valueGetter: ({ data }) => VERDICTS[data?.verdict ?? 'unmarked'].label,
    cellRenderer: ({ data }: Cell) => data && <VerdictTag verdict={data.verdict} />,
  },
  { field: 'mark', ...explained('mark'), ...figureColumn(formatNumber), width: 84 },
  { field: 'independent', ...explained('independent'), ...figureColumn(formatNumber), width: 116 },
  {
    field: 'difference',
    ...explained('difference'),
    ...figureColumn(formatMoney),
    valueFormatter: ({ value, data }) => formatMoney(value, data?.currency),
    width: 116,
  },
  {
    colId: 'decision',
    headerName: 'Decision',
    width: 128,
    valueGetter: ({ data }) =>
      data?.decision ? describeDecision(data.decision) : data?.verdict === 'breach' ? 'Open' : '',
    cellRenderer: ({ data, value }: Cell) => (value && !data?.decision ? <Tag tone="warning">{value}</Tag> : value),
  },
  { field: 'decision.comment', headerName: 'Comment', flex: 2, minWidth: 120, tooltip: true },
];

const idOf = ({ id }: Exception): string => id;

export function Exceptions({ view }: { view: SignOffView }): ReactElement {
  const { runId, exceptions, status } = view;
  const grid = useRef<GridApi<Exception>>(null);
  const [selectedIds, setSelectedIds] = useState<ReadonlySet<string>>(new Set());
  const isDraft = status === 'draft';
  const selected = isDraft ? exceptions.filter(({ id }) => selectedIds.has(id)) : [];
  const select = ({ api }: SelectionChangedEvent<Exception>): void => {
    grid.current = api;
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
  const hint = 'The trades that did not pass. Every breach needs a decision; the others may have one.';
  return (
    <Panel title="Exceptions and decisions" hint={hint} actions={marksLink} flush flex={1} mih={260}>
      {exceptions.length === 0 ? (
        <EmptyState title="Nothing to settle">Every mark that was checked lies within the admitted range.</EmptyState>
      ) : (
        <>
          {isDraft && <DecisionForm view={view} selected={selected} onDone={() => grid.current?.deselectAll()} />}
          <DataGrid
            id="sign-off.exceptions"
            rows={exceptions}
            columns={COLUMNS}
            rowId={idOf}
            rowSelection={isDraft ? MANY_ROWS : undefined}
            selectionColumnDef={CHECKBOX_COLUMN}
            onSelectionChanged={select}
          />
        </>
      )}
    </Panel>
  );
}
