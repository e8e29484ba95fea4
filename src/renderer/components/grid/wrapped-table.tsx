import { Button, Table, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatFixed } from '../../../common/format.ts';
import { type Column, cellText, columnsIn, styled } from '../../../presentation/tables/column.ts';
import { ScrollRegion } from '../layout/scroll-region.tsx';
import { Tag } from '../layout/tag.tsx';

const ROWS_AT_A_TIME = 200;

interface WrappedTableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: readonly Column<Row>[];
}

/** For sentences that must be read in full, which a grid would cut short. It fills a flush Panel. */
export function WrappedTable<Row>({ label, rows, columns }: WrappedTableProps<Row>): ReactElement {
  const [count, setCount] = useState(ROWS_AT_A_TIME);
  const shown = columnsIn('screen', columns);
  const numbered = rows.slice(0, count).map((row, number) => ({ row, number }));
  return (
    <ScrollRegion label={label}>
      <Table stickyHeader fz="xs" verticalSpacing={3} horizontalSpacing={6} style={{ overflowWrap: 'break-word' }}>
        <Table.Thead>
          <Table.Tr>
            {shown.map(({ title }) => (
              <Table.Th key={title} bg="var(--panel)">
                {title}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {numbered.map(({ row, number }) => (
            <Table.Tr key={number} style={{ verticalAlign: 'top' }}>
              {shown.map((column) => (
                <Table.Td key={column.title} maw={column.format === 'prose' ? undefined : 220}>
                  <WrappedCell column={column} row={row} />
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {count < rows.length && (
        <Button variant="subtle" mt={4} onClick={() => setCount(2 * count)}>
          Show more of {formatFixed(rows.length, 0)}
        </Button>
      )}
    </ScrollRegion>
  );
}

function WrappedCell<Row>({ column, row }: { column: Column<Row>; row: Row }): ReactElement {
  const cell = styled(column.cell(row));
  const text = cellText(cell, column);
  if (cell.tone && cell.tone !== 'muted') return <Tag tone={cell.tone}>{text}</Tag>;
  return (
    <Text inherit c={cell.tone && 'dimmed'} fs={cell.tone && 'italic'}>
      {text}
    </Text>
  );
}
