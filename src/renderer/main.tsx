import '@fontsource-variable/inter';
import '@mantine/core/styles.css';
import '@mantine/notifications/styles.css';
import './shell/styles.css';
import { Container, MantineProvider, Space, Title } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { subscribe } from './api/connection.ts';
import { queryClient } from './api/hooks.ts';
import { loadPreferences } from './api/preferences.ts';
import { ErrorNotice } from './components/states/error-notice.tsx';
import { App } from './shell/app.tsx';
import { RestoreForm } from './shell/backup-dialog.tsx';
import { showNoticeFor } from './shell/notices.ts';
import { colorSchemeManager, readableColors, theme } from './shell/theme.ts';

subscribe(showNoticeFor);

const content = await loadPreferences().then(
  () => <App />,
  (error: Error) => (
    <Container component="main" size="sm" pt="20vh">
      <Title order={1} fz="xl" mb="md">
        Plumbline
      </Title>
      <ErrorNotice title="The workspace could not be opened" error={error} />
      <Space h="md" />
      <RestoreForm />
    </Container>
  ),
);

createRoot(document.getElementById('root') as HTMLElement).render(
  <MantineProvider
    theme={theme}
    cssVariablesResolver={readableColors}
    colorSchemeManager={colorSchemeManager}
    defaultColorScheme="auto"
  >
    <Notifications position="top-center" containerWidth={360} />
    <QueryClientProvider client={queryClient}>{content}</QueryClientProvider>
  </MantineProvider>,
);
