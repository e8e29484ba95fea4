import { formatMoment } from '../../../../common/format.ts';
import type { StudyTable } from '../../../../engine/studies/findings.ts';
import { numberColumn, textColumn } from '../../../../presentation/tables/column.ts';
import { studyColumns } from '../../../../presentation/tables/study.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { renderTable, wrapped } from '../output/terminal.ts';

type ShownStudy = OperationOutput<'studies.results'>;
type ListedStudy = ShownStudy['study'];

/** `wanted` names tables by id; without it, all but those with a row for every trade or day. */
export function describeResults({ study, facts, conclusion, tables }: ShownStudy, wanted?: string[]): string {
  const width = Math.max(...facts.map(([label]) => label.length));
  const heading = `${study.label}, study ${study.id}${study.synthetic ? ' (synthetic data)' : ''}`;
  const head = [heading, ...facts.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`)].join('\n');
  const shown = tables.filter(({ id, isDetail }) => wanted?.includes(id) ?? !isDetail);
  const hidden = wanted ? [] : tables.filter(({ isDetail }) => isDetail).map(({ id }) => id);
  const hint = hidden.length > 0 ? [`Longer tables are shown by --tables ${hidden.join(',')}.`] : [];
  const found =
    wanted || conclusion.length === 0 ? [] : [['Conclusion', ...conclusion.map((text) => wrapped(text))].join('\n')];
  return [head, ...found, ...hint, ...shown.map(describeTable)].join('\n\n');
}

export function describeTable(table: StudyTable): string {
  const { title, note, rows } = table;
  return `${title}\n${note && `${wrapped(note)}\n`}${renderTable(studyColumns(table), rows)}`;
}

export function describeStudies(studies: ListedStudy[]): string {
  if (studies.length === 0) return 'The workspace has no study yet.';
  return renderTable<ListedStudy>(
    [
      textColumn('Study', ({ id }) => id),
      textColumn('Preset', ({ definition }) => definition.preset),
      textColumn('Underlying', ({ definition }) => definition.underlying),
      textColumn('Period', ({ firstDate, lastDate }) => `${firstDate} to ${lastDate}`),
      numberColumn('Days', ({ finishedDays, plannedDays }) => `${finishedDays} of ${plannedDays}`),
      textColumn('Status', ({ status }) => status),
      textColumn('Last run', ({ startedAt }) => formatMoment(startedAt)),
    ],
    studies,
  );
}
