import { CloseButton, NativeSelect, Stack, Table, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import type { TradeCells } from '../../../engine/products/book.ts';
import { useApiQuery } from '../../api/hooks.ts';

const LISTS = ['underlying', 'start_level', 'weights'] as const;

/** One underlying's part of each list. */
type Member = Record<(typeof LISTS)[number], string>;

/** As many as the longest list has, so that a value too many stays in sight. */
export function membersOf(cells: TradeCells): Member[] {
  const [names, levels, weights] = LISTS.map((column) => (cells[column] ? cells[column].split(/[|;]/) : []));
  return Array.from({ length: Math.max(names.length, levels.length, weights.length) }, (_, at) => ({
    underlying: names[at]?.trim() ?? '',
    start_level: levels[at] ?? '',
    weights: weights[at] ?? '',
  }));
}

function withMembers(cells: TradeCells, members: readonly Member[]): TradeCells {
  const lists = LISTS.map((column) => {
    const values = members.map((member) => member[column]);
    return [column, values.some((value) => value.trim()) ? values.join('|') : ''];
  });
  return { ...cells, ...Object.fromEntries(lists) };
}

interface BasketMembersProps {
  cells: TradeCells;
  onChange(cells: TradeCells): void;
}

/** A row for each underlying, written back as the lists of a book file. */
export function BasketMembers({ cells, onChange }: BasketMembersProps): ReactElement {
  const members = membersOf(cells);
  const taken = members.map(({ underlying }) => underlying.toUpperCase());
  const held = new Set(useApiQuery('market.days', {}).data?.map(({ underlying }) => underlying));
  const offered = [...held].filter((name) => !taken.includes(name.toUpperCase())).sort();
  const add = (underlying: string): void =>
    onChange(withMembers(cells, [...members, { underlying, start_level: '', weights: '' }]));
  return (
    <Stack gap={4} mt={6}>
      {members.length > 1 && <MemberTable cells={cells} onChange={onChange} />}
      {offered.length > 0 && (
        <NativeSelect
          aria-label="Add to the basket"
          data={[{ value: '', label: 'Add to the basket…' }, ...offered]}
          value=""
          onChange={(event) => add(event.currentTarget.value)}
        />
      )}
    </Stack>
  );
}

function MemberTable({ cells, onChange }: BasketMembersProps): ReactElement {
  const members = membersOf(cells);
  const columns: { column: keyof Member; label: string; placeholder: string }[] = [
    { column: 'start_level', label: 'Start level', placeholder: 'From the history' },
  ];
  if (cells.basket === 'average' || cells.weights)
    columns.push({ column: 'weights', label: 'Weight', placeholder: 'Equal' });
  const change = (at: number, column: keyof Member, text: string): void =>
    onChange(withMembers(cells, members.with(at, { ...members[at], [column]: text })));
  const remove = (at: number): void => {
    const left = withMembers(cells, members.toSpliced(at, 1));
    onChange(members.length > 2 ? left : { ...left, basket: '', weights: '' });
  };
  return (
    <Table withRowBorders={false} verticalSpacing={1} horizontalSpacing={4} fz="xs">
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Member</Table.Th>
          {columns.map(({ label }) => (
            <Table.Th key={label}>{label}</Table.Th>
          ))}
          <Table.Td />
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {[...members.entries()].map(([at, member]) => (
          <Table.Tr key={at}>
            <Table.Td w="28%">{member.underlying || 'No name'}</Table.Td>
            {columns.map(({ column, label, placeholder }) => (
              <Table.Td key={column}>
                <TextInput
                  aria-label={`${label} of ${member.underlying}`}
                  placeholder={placeholder}
                  value={member[column]}
                  onChange={(event) => change(at, column, event.currentTarget.value)}
                />
              </Table.Td>
            ))}
            <Table.Td w={28}>
              <CloseButton size="sm" aria-label={`Take ${member.underlying} out`} onClick={() => remove(at)} />
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
