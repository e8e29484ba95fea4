import {
  CellApiModule,
  CellStyleModule,
  ClientSideRowModelApiModule,
  ClientSideRowModelModule,
  ColumnApiModule,
  ColumnAutoSizeModule,
  GridStateModule,
  NumberFilterModule,
  PinnedRowModule,
  QuickFilterModule,
  RenderApiModule,
  RowApiModule,
  RowSelectionModule,
  RowStyleModule,
  ScrollApiModule,
  TextFilterModule,
  TooltipModule,
  themeQuartz,
} from 'ag-grid-community';

/** Only those in use: editing, dragging and the like cost time in every cell that scrolls into view. */
export const GRID_MODULES = [
  ...[ClientSideRowModelModule, GridStateModule, PinnedRowModule, RowSelectionModule, ColumnAutoSizeModule],
  ...[TextFilterModule, NumberFilterModule, QuickFilterModule, CellStyleModule, RowStyleModule, TooltipModule],
  ...[CellApiModule, ClientSideRowModelApiModule, ColumnApiModule, RenderApiModule, RowApiModule, ScrollApiModule],
];

export const GRID_THEME = themeQuartz.withParams({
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
