import { Box, Button, NativeSelect, Table, Text } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import { formatCount } from '../../common/format.ts';
import type { PreviewColumn, SheetPreview } from '../../main/import/market/preview.ts';
import type { ImportChoices } from '../../main/workflows/market/preview-market.ts';
import { Panel } from '../components/layout/panel.tsx';
import { Tag } from '../components/layout/tag.tsx';

interface SheetPreviewPanelProps {
  sheet: SheetPreview;
  roles: ImportChoices['roles'];
  /** The user's own roles, a column each; without them, those recognised are shown. */
  mapped?: string[];
  /** The file has been read, and a plot follows. */
  isRead: boolean;
  onMap: (columns: string[] | undefined) => void;
}

const ROWS_ABOVE_PLOT = 5;

export function SheetPreviewPanel({ sheet, roles, mapped, isRead, onMap }: SheetPreviewPanelProps): ReactElement {
  const chosen = sheet.columns.map(({ role }, at) => (mapped ? mapped[at] : role) ?? '');
  const groups = useMemo(
    () => [
      { value: '', label: 'Not used' },
      ...[...Map.groupBy(roles, ({ group }) => group)].map(([group, items]) => ({
        group,
        items: items.map(({ value, label }) => ({ value, label })),
      })),
    ],
    [roles],
  );
  // A role belongs to one column, so giving it to this one takes it from any other.
  const assign = (column: number, role: string): void =>
    onMap(chosen.map((other, at) => (at === column ? role : other === role ? '' : other)));
  const meaningOf = ({ role, label }: PreviewColumn): string =>
    [roles.find(({ value }) => value === role)?.label ?? 'Not used', label].filter(Boolean).join(' at ');
  const actions = (
    <>
      {sheet.layout && isRead && (
        <Tag tone="info">
          {mapped || sheet.mapping ? 'Mapped' : 'Recognised'}: {sheet.layout}
        </Tag>
      )}
      {sheet.isMappable && (
        <Button size="compact-xs" variant="default" onClick={() => onMap([])}>
          Clear all columns
        </Button>
      )}
      {mapped && (
        <Button size="compact-xs" variant="default" onClick={() => onMap(undefined)}>
          Recognise again
        </Button>
      )}
    </>
  );
  const title = `${sheet.file}${sheet.sheet ? `, ${sheet.sheet}` : ''} (${formatCount(sheet.rowCount, 'row')}, ${formatCount(sheet.columns.length, 'column')})`;
  return (
    <Panel title={title} actions={actions} flush flex="none">
      <Box
        style={{ overflowX: 'auto' }}
        tabIndex={0}
        role="group"
        aria-label="The first rows, and what each column means"
      >
        <Table withColumnBorders verticalSpacing={2} style={{ whiteSpace: 'nowrap' }}>
          <Table.Thead>
            <Table.Tr>
              <Table.Th w={44}>Row</Table.Th>
              {sheet.columns.map((column, at) => (
                <Table.Th key={column.letter} pb={6}>
                  <Text span size="xs" c="dimmed" mr={6}>
                    {column.letter}
                  </Text>
                  {column.header}
                  {sheet.isMappable ? (
                    <NativeSelect
                      aria-label={`Meaning of column ${column.letter}`}
                      miw={112}
                      mt={2}
                      styles={{ input: chosen[at] ? { background: 'var(--accent-wash)' } : { color: 'var(--muted)' } }}
                      data={groups}
                      value={chosen[at]}
                      onChange={({ target }) => assign(at, target.value)}
                    />
                  ) : (
                    <Text size="xs" c={column.role ? 'var(--accent)' : 'dimmed'}>
                      {meaningOf(column)}
                    </Text>
                  )}
                </Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {sheet.rows.slice(0, isRead ? ROWS_ABOVE_PLOT : undefined).map(({ row, cells }) => (
              <Table.Tr key={row}>
                <Table.Td c="dimmed">{row}</Table.Td>
                {sheet.columns.map(({ letter }, at) => (
                  <Table.Td key={letter} c={chosen[at] ? undefined : 'dimmed'} ta="right">
                    {cells[at]}
                  </Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Box>
    </Panel>
  );
}
