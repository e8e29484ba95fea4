import { Button } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { EXTERNAL_TITLE } from '../../../presentation/tables/external.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { ExternalDialog } from './external-dialog.tsx';

/** For the outside prices of a run's book. `trade` is the one to offer first. */
export function ExternalButton({ run, trade }: { run: string; trade?: string }): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const overview = useApiQuery('runs.overview', isOpen ? { run } : null, { settled: true }).data;
  return (
    <>
      <Button variant="default" size="compact-xs" onClick={() => setOpen(true)}>
        {EXTERNAL_TITLE}…
      </Button>
      {isOpen && overview && <ExternalDialog overview={overview} trade={trade} onClose={() => setOpen(false)} />}
    </>
  );
}
