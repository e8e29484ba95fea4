import { type ReactElement, useEffect, useState } from 'react';
import { SCREENS } from '../../common/screens.ts';
import type { DialogName } from '../../main/hosts/electron/bridge.ts';
import { desktop } from '../api/desktop.ts';
import { ImportMarketDialog } from '../import/import-market-dialog.tsx';
import { ValidateDialog } from '../runs/validate-dialog.tsx';
import { ImportBookDialog } from '../screens/book/import-book-dialog.tsx';
import { screens } from '../screens/index.ts';
import { BackupDialog } from './backup-dialog.tsx';
import { Navigation } from './navigation.tsx';
import { navigate, useRoute } from './route.ts';
import { ScreenBoundary } from './screen-boundary.tsx';
import { StatusBar } from './status-bar.tsx';

export function App(): ReactElement {
  const route = useRoute();
  const { id, label } = SCREENS.find((screen) => screen.id === route.screen) ?? SCREENS[0];
  const Screen = screens[id];
  const [dialog, setDialog] = useState<DialogName | null>(null);
  const propsOf = (name: DialogName): { opened: boolean; onClose(): void } => ({
    opened: dialog === name,
    onClose: () => setDialog(null),
  });

  useEffect(() => {
    document.title = `${label} · Plumbline`;
  }, [label]);
  useEffect(
    () =>
      desktop?.onMenuCommand((command) => ('screen' in command ? navigate(command.screen) : setDialog(command.dialog))),
    [],
  );

  return (
    <div className="shell">
      <Navigation current={id} />
      <main>
        <ScreenBoundary key={id}>
          <Screen />
        </ScreenBoundary>
      </main>
      <StatusBar onBackUp={() => setDialog('backup')} />
      <ImportMarketDialog {...propsOf('import-market')} />
      <ImportBookDialog {...propsOf('import-book')} />
      <ValidateDialog {...propsOf('validate')} />
      <BackupDialog {...propsOf('backup')} />
    </div>
  );
}
