import { ActionIcon, Group, Text } from '@mantine/core';
import { useDebouncedCallback, useThrottledCallback } from '@mantine/hooks';
import { IconCopy, IconRestore } from '@tabler/icons-react';
import {
  type CellKeyDownEvent,
  type ColDef,
  type ColGroupDef,
  type GridApi,
  type GridState,
  ModuleRegistry,
} from 'ag-grid-community';
import { AgGridReact, type AgGridReactProps } from 'ag-grid-react';
import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { formatCount, formatFixed } from '../../../common/format.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { columnsIn } from '../../../presentation/tables/column.ts';
import { preference, setPreference } from '../../api/preferences.ts';
import { definitionOf, leastWidth, withGroups } from './column-definitions.tsx';
import { copyOnShortcut, copyTable } from './grid-clipboard.ts';
import { GRID_MODULES, GRID_THEME } from './grid-setup.ts';

ModuleRegistry.registerModules(GRID_MODULES);

interface DataGridProps<Row> extends Omit<AgGridReactProps<Row>, 'rowData' | 'columnDefs'> {
  /** The name under which its layout is remembered. */
  id: string;
  rows: readonly Row[];
  /** Keep this array's identity between renders. */
  columns: readonly Column<Row>[];
  /** How many columns stay in view at the left. */
  pinned?: number;
  /** What ag-grid should do besides, for some columns. A `minWidth` spares measuring the rows. Keep its identity too. */
  adapt?: (column: Column<Row>) => ColDef<Row> | undefined;
  rowId?: (row: Row) => string;
  /** A row was clicked, or reached with the arrow keys. */
  onChoose?: (row: Row, column?: ColDef) => void;
  /** Highlights the row with this `rowId`. */
  chosenId?: string;
  /** A double click, or Enter. */
  onOpen?: (row: Row) => void;
}

const DEFAULT_COLUMN: ColDef = { filter: true, cellDataType: false };
const ONE_ROW = { mode: 'singleRow', checkboxes: false } as const;
const SAVE_DELAY_MILLISECONDS = 400;
/** A held arrow key passes thirty rows a second, and what a choice opens takes longer than that to draw. */
const CHOICE_MILLISECONDS = 200;

/** A grid that sorts, filters, copies and remembers its layout. It fills its parent, a flex column such as a Panel. */
export function DataGrid<Row>(props: DataGridProps<Row>): ReactElement {
  const { id, rows, columns, pinned: _pinned, adapt: _adapt, rowId, onChoose, chosenId, onOpen, ...options } = props;
  const grid = useRef<AgGridReact<Row>>(null);
  const frame = useRef<HTMLDivElement>(null);
  const definitions = useDefinitions(props);
  const layoutKey = `table.${id}`;
  const initialState = useMemo(() => ({ ...preference<GridState>(layoutKey), partialColumnState: true }), [layoutKey]);
  const [getRowId] = useState(() => rowId && (({ data }: { data: Row }) => rowId(data)));
  const [shownCount, setShownCount] = useState(rows.length);

  // Filters are not kept: a row hidden yesterday must not go unseen today.
  const saveLayout = useDebouncedCallback(() => {
    const api = grid.current?.api;
    if (!api || api.isDestroyed()) return;
    const { version, sort, columnOrder, columnSizing, columnPinning } = api.getState();
    setPreference(layoutKey, { version, sort, columnOrder, columnSizing, columnPinning });
  }, SAVE_DELAY_MILLISECONDS);
  const saveUsersLayout = ({ source }: { source: string }): void => {
    if (source.startsWith('ui')) saveLayout();
  };
  const resetLayout = (): void => {
    grid.current?.api.resetColumnState();
    grid.current?.api.setFilterModel(null);
    setPreference(layoutKey, {});
  };

  const choose = useThrottledCallback((row: Row, column?: ColDef) => onChoose?.(row, column), CHOICE_MILLISECONDS);
  useEffect(() => {
    // A choice made in the grid itself is highlighted already, and may be ahead of this one.
    if (!frame.current?.contains(document.activeElement)) showChosen(grid.current?.api, chosenId);
  }, [chosenId]);

  return (
    <>
      <div className="data-grid" ref={frame}>
        <AgGridReact<Row>
          ref={grid}
          key={[id, ...columns.map(({ title }) => title)].join()}
          theme={GRID_THEME}
          rowData={rows as Row[]}
          columnDefs={definitions}
          maintainColumnOrder
          defaultColDef={DEFAULT_COLUMN as ColDef<Row>}
          initialState={initialState}
          getRowId={getRowId}
          rowBuffer={4}
          rowSelection={onChoose && ONE_ROW}
          animateRows={false}
          suppressMenuHide={false}
          suppressDragLeaveHidesColumns
          tooltipShowDelay={400}
          onColumnMoved={saveUsersLayout}
          onColumnResized={saveUsersLayout}
          onColumnPinned={saveUsersLayout}
          onSortChanged={saveUsersLayout}
          onRowDoubleClicked={({ data }) => data && onOpen?.(data)}
          onCellKeyDown={(event) => {
            if ((event.event as KeyboardEvent).key === 'Enter' && event.data) onOpen?.(event.data);
            copyOnShortcut(event as CellKeyDownEvent);
          }}
          onModelUpdated={({ api }) => {
            setShownCount(api.getDisplayedRowCount());
            if (chosenId !== undefined) api.getRowNode(chosenId)?.setSelected(true);
          }}
          onFirstDataRendered={({ api }) => showChosen(api, chosenId, 'middle')}
          onCellFocused={({ api, rowIndex, rowPinned, column }) => {
            const node = rowIndex === null || rowPinned ? undefined : api.getDisplayedRowAtIndex(rowIndex);
            if (!onChoose || !node?.data) return;
            node.setSelected(true);
            choose(node.data, column ? api.getColumn(column)?.getColDef() : undefined);
          }}
          {...options}
        />
      </div>
      <Group gap={2} px={8} h={24} flex="none" style={{ borderTop: '1px solid var(--line)' }}>
        <Text size="xs" c="dimmed" mr="auto">
          {shownCount < rows.length && `${formatFixed(shownCount, 0)} of `}
          {formatCount(rows.length, 'row')}
        </Text>
        <GridAction label="Copy the table (Ctrl+Shift+C)" onClick={() => grid.current && copyTable(grid.current.api)}>
          <IconCopy size={14} />
        </GridAction>
        <GridAction label="Reset columns and filters" onClick={resetLayout}>
          <IconRestore size={14} />
        </GridAction>
      </Group>
    </>
  );
}

/** The definitions change only with the columns or their widths, not with every change of rows. */
function useDefinitions<Row>(props: DataGridProps<Row>): (ColDef<Row> | ColGroupDef<Row>)[] {
  const { rows, columns, pinned = 0, adapt, pinnedBottomRowData } = props;
  const shown = useMemo(() => columnsIn('screen', columns), [columns]);
  const widths = useMemo(() => {
    const all = [...rows, ...(pinnedBottomRowData ?? [])];
    return shown.map((column) => adapt?.(column)?.minWidth ?? leastWidth(column, all)).join();
  }, [shown, rows, pinnedBottomRowData, adapt]);
  return useMemo(() => {
    const least = widths.split(',').map(Number);
    const definitions = shown.map((column, at) => ({
      ...definitionOf(column, least[at], at < pinned),
      ...adapt?.(column),
    }));
    return withGroups(shown, definitions);
  }, [shown, widths, pinned, adapt]);
}

function showChosen(api: GridApi | undefined, chosenId: string | undefined, position?: 'middle'): void {
  const chosen = chosenId === undefined || api?.isDestroyed() ? undefined : api?.getRowNode(chosenId);
  chosen?.setSelected(true);
  if (chosen?.displayed) api?.ensureNodeVisible(chosen, position);
}

function GridAction({
  label,
  onClick,
  children,
}: {
  label: string;
  onClick(): void;
  children: ReactElement;
}): ReactElement {
  return (
    <ActionIcon size="sm" variant="subtle" color="gray" aria-label={label} title={label} onClick={onClick}>
      {children}
    </ActionIcon>
  );
}
