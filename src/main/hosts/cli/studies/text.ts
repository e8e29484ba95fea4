import { formatMoment } from '../../../../common/format.ts';
import type { StudyTable } from '../../../../engine/studies/findings.ts';
import { columnFormatter } from '../../../../presentation/study-format.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { renderTable, wrapped } from '../output/terminal.ts';

type StudyResults = OperationOutput<'studies.results'>;
type StudySummary = StudyResults['study'];

/** `wanted` names tables by id; without it, all but those with a row for every trade or day. */
export function describeResults({ study, facts, tables }: StudyResults, wanted?: string[]): string {
  const width = Math.max(...facts.map(([label]) => label.length));
  const heading = `${study.label}, study ${study.id}${study.synthetic ? ' (synthetic data)' : ''}`;
  const head = [heading, ...facts.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`)].join('\n');
  const shown = tables.filter(({ id, isDetail }) => wanted?.includes(id) ?? !isDetail);
  const hidden = wanted ? [] : tables.filter(({ isDetail }) => isDetail).map(({ id }) => id);
  const hint = hidden.length > 0 ? [`Longer tables are shown by --tables ${hidden.join(',')}.`] : [];
  return [head, ...hint, ...shown.map(describeTable)].join('\n\n');
}

export function describeTable({ title, note, columns, rows }: StudyTable): string {
  const terminalColumns = columns.map((column) => {
    const format = columnFormatter(column, rows);
    const align = column.format === 'text' ? ('left' as const) : ('right' as const);
    return { title: column.label, align, cell: (row: StudyTable['rows'][number]) => format(row[column.key]) };
  });
  return `${title}\n${note && `${wrapped(note)}\n`}${renderTable(terminalColumns, rows)}`;
}

export function describeStudies(studies: StudySummary[]): string {
  if (studies.length === 0) return 'The workspace has no study yet.';
  return renderTable<StudySummary>(
    [
      { title: 'Study', cell: ({ id }) => id },
      { title: 'Preset', cell: ({ definition }) => definition.preset },
      { title: 'Underlying', cell: ({ definition }) => definition.underlying },
      { title: 'Period', cell: ({ firstDate, lastDate }) => `${firstDate} to ${lastDate}` },
      { title: 'Days', align: 'right', cell: ({ finishedDays, plannedDays }) => `${finishedDays} of ${plannedDays}` },
      { title: 'Status', cell: ({ status }) => status },
      { title: 'Last run', cell: ({ startedAt }) => formatMoment(startedAt) },
    ],
    studies,
  );
}
