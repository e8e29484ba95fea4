import { NativeSelect, Table, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { BookPreview } from '../../../main/workflows/book/preview.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { ScrollRegion } from '../../components/layout/scroll-region.tsx';

interface ColumnMeaningsProps {
  columns: BookPreview['columns'];
  chosen?: Record<string, string>;
  onChange(chosen: Record<string, string>): void;
}

export function ColumnMeanings({ columns, chosen, onChange }: ColumnMeaningsProps): ReactElement {
  const meanings = useApiQuery('books.catalogue', {}, { settled: true }).data?.meanings ?? [];
  const choices = [
    { value: 'carry', label: 'Carry it along' },
    { value: 'ignore', label: 'Leave it out' },
    ...meanings.map(({ column, label }) => ({ value: column, label })),
  ];
  // Choices remembered from an earlier import must survive the next change.
  const kept =
    chosen ??
    Object.fromEntries(
      columns.flatMap(({ by, letter, meaning }) => (by === 'user' && meaning ? [[letter, meaning]] : [])),
    );
  return (
    <Panel
      title="Columns"
      hint="What each column of the file holds. Your choices are remembered for files with the same headings."
      flush
      w={340}
      flex="none"
    >
      <ScrollRegion label="The file’s columns">
        <Table layout="fixed" horizontalSpacing={0} verticalSpacing={2}>
          <Table.Tbody>
            {columns.map(({ letter, heading, samples, meaning }) => (
              <Table.Tr key={letter}>
                <Table.Td pr={8}>
                  <Text inherit fw={600} truncate>
                    {heading}
                  </Text>
                  <Text inherit c="dimmed" truncate>
                    {samples.join(' · ')}
                  </Text>
                </Table.Td>
                <Table.Td w={170}>
                  <NativeSelect
                    aria-label={`Meaning of ${heading}`}
                    data={[{ value: '', label: 'Not read, but carried', disabled: true }, ...choices]}
                    value={kept[letter] ?? meaning ?? ''}
                    onChange={(event) => onChange({ ...kept, [letter]: event.currentTarget.value })}
                  />
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </ScrollRegion>
    </Panel>
  );
}
