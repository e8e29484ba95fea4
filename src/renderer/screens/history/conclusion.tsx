import { List, Table, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { StudyView } from '../../../main/workflows/studies/views.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { Notice } from '../../components/states/notice.tsx';

/** What a study opens on: its question, its answer, what limits the answer, and what was run. */
export function Conclusion({ view: { question, conclusion, notices, facts } }: { view: StudyView }): ReactElement {
  return (
    <>
      <Panel title={question}>
        {conclusion.length === 0 && (
          <Text>It has too few cells or days to compare. The other tabs have its figures.</Text>
        )}
        <List spacing={8} maw={860} size="md">
          {conclusion.map((text) => (
            <List.Item key={text}>{text}</List.Item>
          ))}
        </List>
      </Panel>
      {notices.length > 0 && <Notice tone="warning">{notices.join('\n')}</Notice>}
      <Panel title="What was run">
        <Table variant="vertical" withRowBorders={false}>
          <Table.Tbody>
            {facts.map(([label, text]) => (
              <Table.Tr key={label}>
                <Table.Th w={110}>{label}</Table.Th>
                <Table.Td>{text}</Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Panel>
    </>
  );
}
