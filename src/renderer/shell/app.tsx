import { type ReactElement, useEffect } from 'react';
import { SCREENS } from '../../common/screens.ts';
import { desktop } from '../api/desktop.ts';
import { screens } from '../screens/index.ts';
import { Navigation } from './navigation.tsx';
import { navigate, useRoute } from './route.ts';
import { ScreenBoundary } from './screen-boundary.tsx';
import { StatusBar } from './status-bar.tsx';

export function App(): ReactElement {
  const route = useRoute();
  const { id, label } = SCREENS.find((screen) => screen.id === route.screen) ?? SCREENS[0];
  const Screen = screens[id];

  useEffect(() => {
    document.title = `${label} · Plumbline`;
  }, [label]);
  useEffect(() => desktop?.onMenuCommand((command) => 'screen' in command && navigate(command.screen)), []);

  return (
    <div className="shell">
      <Navigation current={id} />
      <main>
        <ScreenBoundary key={id}>{Screen && <Screen />}</ScreenBoundary>
      </main>
      <StatusBar />
    </div>
  );
}
