import { notifications } from '@mantine/notifications';
import type { ReactElement } from 'react';
import { formatCount, formatSome } from '../../common/format.ts';
import { RECORD_WORDS, SERIES_LABELS } from '../../common/market-files.ts';
import type { MarketImport } from '../../main/workflows/market/store-market.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Loaded } from '../components/states/loaded.tsx';
import { navigate } from '../shell/route.ts';
import { ImportDialog } from './import-dialog.tsx';
import { ImportReview } from './import-review.tsx';

const PROMPT = {
  title: 'Drop files or a folder here',
  help: 'Option chains, vol matrices, rate curves, closing levels, holidays, dividends, correlations and FX vols, as CSV, TSV or .xlsx, just as the vendor wrote them.',
  isSingle: false,
};

interface ImportMarketDialogProps {
  opened: boolean;
  onClose: () => void;
  /** By default the Market screen opens on the latest day imported. */
  onImported?: (result: MarketImport) => void;
}

export function ImportMarketDialog({
  opened,
  onClose,
  onImported = showLatestDay,
}: ImportMarketDialogProps): ReactElement {
  const choices = useApiQuery('import.choices', opened ? {} : null);
  const finish = (result: MarketImport, close: () => void): void => {
    const title = result.underlying ? `${formatSome(result.underlyings)}: import finished` : 'Import finished';
    notifications.show({ title, message: outcomeOf(result) });
    close();
    onImported(result);
  };
  return (
    <ImportDialog title="Import market data" prompt={PROMPT} opened={opened} onClose={onClose}>
      {({ files, back, close }) => (
        <Loaded query={choices}>
          {(loaded) => (
            <ImportReview files={files} choices={loaded} onBack={back} onImported={(result) => finish(result, close)} />
          )}
        </Loaded>
      )}
    </ImportDialog>
  );
}

function showLatestDay({ days }: MarketImport): void {
  const latest = days.at(-1);
  if (latest) navigate('market', { underlying: latest.underlying, date: latest.date });
}

function outcomeOf({ days, series, records }: MarketImport): string {
  const counted = (status: string): number => days.filter((day) => day.status === status).length;
  const changes: [number, string][] = [
    [counted('new'), 'new day'],
    [counted('corrected'), 'corrected day'],
    ...[...Map.groupBy(series, ({ kind }) => kind)].map(([kind, own]): [number, string] => [
      own.reduce((count, { changed }) => count + changed, 0),
      SERIES_LABELS[kind],
    ]),
    ...[...Map.groupBy(records, ({ kind }) => kind)].map(([kind, own]): [number, string] => [
      own.reduce((count, { changed }) => count + changed, 0),
      RECORD_WORDS[kind].row,
    ]),
  ];
  const stored = changes.filter(([count]) => count > 0).map(([count, noun]) => formatCount(count, noun));
  return stored.length > 0
    ? `Stored ${stored.join(', ')}.`
    : 'The workspace already had all of it, so nothing changed.';
}
