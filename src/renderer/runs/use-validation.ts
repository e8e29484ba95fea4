import { useEffect, useState } from 'react';
import { useApiMutation } from '../api/hooks.ts';
import { updateRoute } from '../shell/route.ts';
import { useChosenRun } from './chosen-run.ts';

/** A dialog stays until the run exists, so that it can show why the run could not start. */
export function useValidation(onStarted: () => void): ReturnType<typeof useApiMutation<'runs.validate'>> {
  const validation = useApiMutation('runs.validate');
  const newest = useChosenRun().runs.data?.at(0)?.id;
  const [newestAtFirst] = useState(newest);
  const hasStarted = validation.isSuccess || (validation.isPending && newest !== newestAtFirst);
  useEffect(() => {
    if (!hasStarted) return;
    updateRoute({ run: undefined, alert: undefined });
    onStarted();
  }, [hasStarted, onStarted]);
  return validation;
}
