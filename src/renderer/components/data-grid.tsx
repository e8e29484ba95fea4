import { ActionIcon, Group, Text } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { IconCopy, IconRestore } from '@tabler/icons-react';
import {
  AllCommunityModule,
  type CellKeyDownEvent,
  type ColDef,
  type ColGroupDef,
  type GridState,
  ModuleRegistry,
  themeQuartz,
} from 'ag-grid-community';
import { AgGridReact, type AgGridReactProps } from 'ag-grid-react';
import { type ReactElement, useMemo, useRef, useState } from 'react';
import { formatCount, formatFixed } from '../../common/format.ts';
import { preference, setPreference } from '../api/preferences.ts';
import { copyOnShortcut, copyTable } from './grid-clipboard.ts';

ModuleRegistry.registerModules([AllCommunityModule]);

export type GridColumn<Row> = ColDef<Row> | ColGroupDef<Row>;

interface DataGridProps<Row> extends Omit<AgGridReactProps<Row>, 'rowData' | 'columnDefs'> {
  /** The name under which its layout is remembered. */
  id: string;
  rows: readonly Row[];
  /** Keep this array's identity between renders. */
  columns: GridColumn<Row>[];
  rowId?: (row: Row) => string;
  /** A row was clicked, or reached with the arrow keys. */
  onChoose?: (row: Row, column?: ColDef) => void;
  /** Highlights the row with this `rowId`. */
  chosenId?: string;
}

const gridTheme = themeQuartz.withParams({
  fontFamily: 'inherit',
  fontSize: 12,
  headerFontSize: 12,
  headerFontWeight: 600,
  spacing: 4,
  rowHeight: 26,
  headerHeight: 28,
  cellHorizontalPadding: 7,
  wrapperBorder: false,
  wrapperBorderRadius: 0,
  browserColorScheme: 'inherit',
  backgroundColor: 'var(--panel)',
  foregroundColor: 'var(--text)',
  headerBackgroundColor: 'var(--page)',
  borderColor: 'var(--line)',
  accentColor: 'var(--accent)',
  headerColumnResizeHandleWidth: 1,
});

const DEFAULT_COLUMN: ColDef = { filter: true, cellDataType: false, minWidth: 50 };
const ONE_ROW = { mode: 'singleRow', checkboxes: false } as const;
const SAVE_DELAY_MILLISECONDS = 400;

/** A column of figures: right-aligned, filtered as numbers. Spread it into a column's definition. */
export function figureColumn<Row>(format: (value: number | null | undefined) => string): ColDef<Row> {
  return { type: 'rightAligned', filter: 'agNumberColumnFilter', valueFormatter: ({ value }) => format(value) };
}

/** A grid that sorts, filters, copies and remembers its layout. It fills its parent, a flex column such as a Panel. */
export function DataGrid<Row>(props: DataGridProps<Row>): ReactElement {
  const { id, rows, columns, rowId, onChoose, chosenId, ...options } = props;
  const grid = useRef<AgGridReact<Row>>(null);
  const layoutKey = `grid.${id}`;
  const initialState = useMemo(() => ({ ...preference<GridState>(layoutKey), partialColumnState: true }), [layoutKey]);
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

  return (
    <>
      <div className="data-grid">
        <AgGridReact<Row>
          ref={grid}
          key={id}
          theme={gridTheme}
          rowData={rows as Row[]}
          columnDefs={columns}
          defaultColDef={DEFAULT_COLUMN as ColDef<Row>}
          initialState={initialState}
          getRowId={rowId && (({ data }) => rowId(data))}
          rowSelection={onChoose && ONE_ROW}
          animateRows={false}
          suppressMenuHide={false}
          suppressDragLeaveHidesColumns
          tooltipShowDelay={400}
          onColumnMoved={saveUsersLayout}
          onColumnResized={saveUsersLayout}
          onColumnPinned={saveUsersLayout}
          onSortChanged={saveUsersLayout}
          onCellKeyDown={(event) => copyOnShortcut(event as CellKeyDownEvent)}
          onModelUpdated={({ api }) => {
            setShownCount(api.getDisplayedRowCount());
            if (chosenId !== undefined) api.getRowNode(chosenId)?.setSelected(true);
          }}
          onFirstDataRendered={({ api }) => {
            const chosen = chosenId === undefined ? undefined : api.getRowNode(chosenId);
            if (chosen) api.ensureNodeVisible(chosen, 'middle');
          }}
          onCellFocused={({ api, rowIndex, rowPinned, column }) => {
            const node = rowIndex === null || rowPinned ? undefined : api.getDisplayedRowAtIndex(rowIndex);
            if (!onChoose || !node?.data) return;
            node.setSelected(true);
            onChoose(node.data, column ? api.getColumn(column)?.getColDef() : undefined);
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
