import type { CellKeyDownEvent, Column, GridApi, IRowNode } from 'ag-grid-community';
import { inertText } from '../../../common/spreadsheet-text.ts';

/** Ctrl+C copies the focused cell, and with Shift every row that the filters let through, under its headers. */
export function copyOnShortcut({ event, api, node, column }: CellKeyDownEvent): void {
  if (!(event instanceof KeyboardEvent) || !(event.ctrlKey || event.metaKey) || event.code !== 'KeyC') return;
  event.preventDefault();
  if (event.shiftKey) copyTable(api);
  else navigator.clipboard.writeText(cellText(api, node, column));
}

export function copyTable(api: GridApi): Promise<void> {
  const columns = api.getAllDisplayedColumns();
  const lines = [columns.map((column) => asText(headerOf(column)))];
  api.forEachNodeAfterFilterAndSort((node) => lines.push(columns.map((column) => cellText(api, node, column))));
  return navigator.clipboard.writeText(lines.map((cells) => cells.join('\t')).join('\n'));
}

function headerOf(column: Column): string {
  const group = column.getParent()?.getDefinition()?.headerName;
  return [group, column.getColDef().headerName ?? column.getColId()].filter(Boolean).join(' ');
}

/** Numbers go unrounded, so that a spreadsheet can add them up. */
function cellText(api: GridApi, rowNode: IRowNode, colKey: Column): string {
  const value: unknown = api.getCellValue({ rowNode, colKey });
  if (typeof value === 'number') return String(value);
  return asText(String(api.getCellValue({ rowNode, colKey, useFormatter: true }) ?? ''));
}

function asText(text: string): string {
  const inert = inertText(text);
  return /["\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
