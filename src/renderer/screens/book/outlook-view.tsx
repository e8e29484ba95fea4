import { Box } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import type { OutlookLine } from '../../../engine/risk/outlook/note.ts';
import type { Outlook } from '../../../main/workflows/book/outlook.ts';
import { outlookFigures, scheduleColumns } from '../../../presentation/outlook.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Figures } from '../../runs/trade-figures.tsx';

export function OutlookView({ outlook }: { outlook: Outlook }): ReactElement {
  const figures = outlookFigures(outlook);
  return (
    <>
      {figures.lines.length > 0 && (
        <Box p="xs" flex="none">
          <Figures {...figures} />
        </Box>
      )}
      {outlook.kind === 'note' && <Schedule lines={outlook.schedule} />}
    </>
  );
}

function Schedule({ lines }: { lines: OutlookLine[] }): ReactElement {
  const columns = useMemo(() => scheduleColumns(lines), [lines]);
  return <DataGrid<OutlookLine> id="book-schedule" rows={lines} columns={columns} />;
}
