import { Button, NativeSelect } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { REPORT_FORMATS } from '../../../common/report-formats.ts';
import { alteredNotice, monthName } from '../../../presentation/over-time/month-end.ts';
import { call } from '../../api/connection.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { SaveMenu } from '../../components/controls/save-menu.tsx';
import { Page } from '../../components/layout/page.tsx';
import { SyntheticTag } from '../../components/layout/tag.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { linkTo, updateRoute, useRoute } from '../../shell/route.ts';
import { BookMonthView } from './book-month.tsx';

const FORMATS = { pdf: REPORT_FORMATS.pdf, xlsx: { ...REPORT_FORMATS.xlsx, hint: 'Every exception, desk and run' } };

export function MonthPage({ picker }: { picker: ReactNode }): ReactElement {
  const { month: asked, book: place } = useRoute().parameters;
  const runs = useApiQuery('runs.list', {});
  const finished = runs.data?.filter(({ headline }) => headline) ?? [];
  const months = [...new Set(finished.map(({ date }) => date.slice(0, 7)))].sort().reverse();
  const query = useApiQuery(
    'overTime.monthEnd',
    months.length > 0 ? { month: months.find((each) => each === asked) } : null,
  );
  const { month, books = [] } = query.data ?? {};
  const book = books.at(Number(place ?? 0)) ?? books.at(0);
  const context = months.length > 0 && (
    <>
      <NativeSelect
        aria-label="Month"
        data={months.map((value) => ({ value, label: monthName(value) }))}
        value={month ?? asked ?? months[0]}
        onChange={({ currentTarget }) => updateRoute({ month: currentTarget.value, book: undefined })}
      />
      {book && (
        <NativeSelect
          aria-label="Book"
          maw={260}
          data={books.map(({ name }, at) => ({ value: String(at), label: name }))}
          value={String(books.indexOf(book))}
          onChange={({ currentTarget }) => updateRoute({ book: currentTarget.value })}
        />
      )}
      {book?.synthetic && <SyntheticTag />}
    </>
  );
  const actions = (
    <>
      {picker}
      <SaveMenu
        label="Month-end report"
        formats={FORMATS}
        disabled={!book}
        write={(format) => call('reports.monthEnd', { month, format })}
      />
    </>
  );
  const altered = query.data && alteredNotice(query.data);
  return (
    <Page title="Over time" context={context} actions={actions}>
      {altered && <Notice tone="bad">{altered}</Notice>}
      {months.length === 0 ? (
        <Loaded query={runs}>{() => <NothingSigned />}</Loaded>
      ) : (
        <Loaded query={query}>
          {({ leftOut }) => (book ? <BookMonthView book={book} leftOut={leftOut} /> : <NothingSigned />)}
        </Loaded>
      )}
    </Page>
  );
}

function NothingSigned(): ReactElement {
  const signOff = (
    <Button component="a" href={linkTo('sign-off')} variant="default">
      Go to Sign-off
    </Button>
  );
  return (
    <EmptyState title="No signed run in this month" actions={signOff}>
      The month end counts runs that are prepared or approved, and neither rejected nor superseded.
    </EmptyState>
  );
}
