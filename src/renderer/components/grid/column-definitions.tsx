// Turns a table's description into ag-grid's column definitions.

import type { CellStyle, ColDef, ColGroupDef } from 'ag-grid-community';
import type { ReactNode } from 'react';
import { seriesColor } from '../../../presentation/palette.ts';
import type { Column, ColumnHeading, StyledValue } from '../../../presentation/tables/column.ts';
import { cellText, isFigureColumn, styled } from '../../../presentation/tables/column.ts';
import { Tag } from '../layout/tag.tsx';

/** In pixels. A heading leaves room for its filter button, and a tag for its icon. */
const WIDTHS = { digit: 7.8, letter: 6.8, padding: 16, button: 22, tag: 26, longestText: 160, shortestProse: 160 };
const LONGEST_HEADING_LINE = 12;
/** Percent of the full colour; more would cost the figures their contrast. */
const DEEPEST_SHADE = 45;

/** Of a column of figures whose longest has so many characters. */
export function widthFor(characters: number): number {
  return Math.ceil(WIDTHS.padding + WIDTHS.digit * characters);
}

export function shadeColor(shade: number): string {
  return `color-mix(in srgb, ${seriesColor(shade < 0 ? 0 : 1)} ${Math.round(DEEPEST_SHADE * Math.abs(shade))}%, transparent)`;
}

function columnId({ group, title }: ColumnHeading): string {
  return group ? `${group} ${title}` : title;
}

/** The least width at which no figure is cut short, in rows that are out of sight too. */
export function leastWidth<Row>(column: Column<Row>, rows: readonly Row[], longestText = WIDTHS.longestText): number {
  const { title, format } = column;
  const twoLines = Math.max(title.length / 2 + 1, ...title.split(' ').map(({ length }) => length));
  const heading =
    WIDTHS.padding + WIDTHS.button + WIDTHS.letter * (title.length > LONGEST_HEADING_LINE ? twoLines : title.length);
  if (format === 'prose') return WIDTHS.shortestProse;
  const longest = rows.reduce((most, row) => {
    const text = cellText(column.cell(row), column);
    // Separators are half as wide as digits.
    return Math.max(most, text.length - (text.match(/[., ]/g)?.length ?? 0) / 2);
  }, 0);
  const body = widthFor(longest) + (format === 'tag' ? WIDTHS.tag : 0);
  return Math.ceil(Math.max(heading, isFigureColumn(column) ? body : Math.min(body, longestText)));
}

export function definitionOf<Row>(column: Column<Row>, width: number, isPinned: boolean): ColDef<Row> {
  const cellOf = (row: Row | undefined): StyledValue => styled(row === undefined ? null : column.cell(row));
  const isFigure = isFigureColumn(column);
  return {
    colId: columnId(column),
    headerName: column.title,
    headerTooltip: column.hint,
    minWidth: width,
    initialWidth: width,
    ...(isPinned ? { initialPinned: 'left' } : { initialFlex: column.format === 'prose' ? 4 : 1 }),
    ...(column.title.length > LONGEST_HEADING_LINE && { wrapHeaderText: true, autoHeaderHeight: true }),
    ...(isFigure && { type: 'rightAligned', filter: 'agNumberColumnFilter' }),
    ...(column.format === 'date' && { cellClass: 'date' }),
    ...(column.format === 'tag'
      ? { cellRenderer: ({ data }: { data?: Row }) => tagOf(cellOf(data)) }
      : { cellStyle: ({ data }) => styleOf(cellOf(data)) }),
    valueGetter: ({ data }) => cellOf(data).value,
    valueFormatter: ({ data }) => cellText(cellOf(data), column),
    tooltip: ({ data, value }) => cellOf(data).hint ?? (isFigure || column.format === 'date' ? undefined : value),
  };
}

/** Neighbours of one group go under its heading. */
export function withGroups<Row>(
  columns: readonly Column<Row>[],
  definitions: ColDef<Row>[],
): (ColDef<Row> | ColGroupDef<Row>)[] {
  return columns.flatMap<ColDef<Row> | ColGroupDef<Row>>(({ group }, at) => {
    if (!group) return definitions[at];
    if (group === columns[at - 1]?.group) return [];
    const children = definitions.filter((_, other) => columns[other].group === group);
    return { groupId: group, headerName: group, marryChildren: true, children };
  });
}

function tagOf({ value, tone }: StyledValue): ReactNode {
  return value && tone && tone !== 'muted' ? <Tag tone={tone}>{value}</Tag> : value;
}

/** Every property is set each time: the grid keeps the ones that are left out. */
function styleOf({ tone, bold, isPartial, shade }: StyledValue): CellStyle {
  return {
    color: tone === 'muted' ? 'var(--muted)' : '',
    fontStyle: tone === 'muted' ? 'italic' : '',
    textDecoration: isPartial ? 'underline dotted' : '',
    fontWeight: bold ? 700 : '',
    backgroundColor: shade ? shadeColor(shade) : '',
  };
}
