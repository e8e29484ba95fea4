import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { editsSummary } from '../../../common/book-words.ts';
import type { HandEdit } from '../../../engine/products/book.ts';
import { EDIT_GROUP_COLUMNS, editGroups, HAND_EDITS } from '../../../presentation/tables/book-changes.ts';
import { WrappedTable } from '../../components/grid/wrapped-table.tsx';
import { Panel } from '../../components/layout/panel.tsx';

/** In pixels. */
const HEIGHTS = { frame: 88, row: 28, most: 290 };

export function HandEdits({ edits }: { edits: HandEdit[] }): ReactElement | null {
  if (edits.length === 0) return null;
  const groups = editGroups(edits);
  const height = Math.min(HEIGHTS.frame + HEIGHTS.row * groups.length, HEIGHTS.most);
  return (
    <Panel
      title={HAND_EDITS.label}
      hint={HAND_EDITS.hint}
      actions={<Text size="xs">{editsSummary(edits)}</Text>}
      flush
      flex="none"
      h={height}
    >
      <WrappedTable label="The hand edits" rows={groups} columns={EDIT_GROUP_COLUMNS} />
    </Panel>
  );
}
