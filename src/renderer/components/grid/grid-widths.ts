import type { Column, GridApi, IRowNode } from 'ag-grid-community';

const CHARACTER_WIDTH = 7.8;
const CELL_PADDING = 16;
const WIDEST_NAME = 220;

/** Of a column whose longest cell has so many characters. */
export function widthFor(characters: number): number {
  return Math.ceil(CELL_PADDING + CHARACTER_WIDTH * characters);
}

/**
 * A figure is never cut short, in rows that are out of sight too. With `fitsNames`, nor is the first column, within
 * reason. A column that has worked out its own width says `suppressAutoSize`.
 */
export function widenColumns(api: GridApi, fitsNames: boolean): void {
  const widths = api.getAllDisplayedColumns().flatMap((column, at) => {
    const { type, suppressAutoSize } = column.getColDef();
    const isFigure = type === 'rightAligned';
    if (suppressAutoSize || !(isFigure || (fitsNames && at === 0))) return [];
    const needed = widthFor(longestIn(api, column));
    const newWidth = isFigure ? needed : Math.min(needed, WIDEST_NAME);
    return newWidth > column.getActualWidth() ? [{ key: column, newWidth }] : [];
  });
  api.setColumnWidths(widths);
}

function longestIn(api: GridApi, colKey: Column): number {
  let longest = 0;
  const measure = (rowNode: IRowNode): void => {
    const text = api.getCellValue({ rowNode, colKey, useFormatter: true }) ?? '';
    // Separators are half as wide as digits.
    longest = Math.max(longest, text.length - (text.match(/[., ]/g)?.length ?? 0) / 2);
  };
  api.forEachNode(measure);
  api.forEachPinnedRow('bottom', measure);
  return longest;
}
