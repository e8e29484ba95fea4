import { Box } from '@mantine/core';
import { Component, type ReactNode } from 'react';
import { ErrorNotice } from '../components/states/error-notice.tsx';

/** A screen that fails to draw leaves the navigation working. */
export class ScreenBoundary extends Component<{ children: ReactNode }, { error: Error | null }> {
  override state: { error: Error | null } = { error: null };

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <Box p="md">
        <ErrorNotice title="This screen could not be drawn" error={this.state.error} />
      </Box>
    );
  }
}
