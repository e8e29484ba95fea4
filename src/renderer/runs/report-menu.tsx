import type { ReactElement } from 'react';
import { REPORT_FORMATS } from '../../common/report-formats.ts';
import { call } from '../api/connection.ts';
import { SaveMenu } from '../components/controls/save-menu.tsx';

export function ReportMenu({ run, disabled }: { run: string; disabled?: boolean }): ReactElement {
  return (
    <SaveMenu
      label="Report"
      formats={REPORT_FORMATS}
      disabled={disabled}
      write={(format) => call('reports.render', { run, format })}
    />
  );
}
