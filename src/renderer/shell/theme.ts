import {
  type CSSVariablesResolver,
  createTheme,
  type MantineColorScheme,
  type MantineColorSchemeManager,
} from '@mantine/core';
import { preference, setPreference } from '../api/preferences.ts';

export const FONT_FAMILY = '"Inter Variable", system-ui, sans-serif';

const COMPACT_CONTROLS = [
  ...['Button', 'TextInput', 'NumberInput', 'PasswordInput', 'Textarea', 'FileInput', 'Autocomplete', 'TagsInput'],
  ...['NativeSelect', 'MultiSelect', 'Checkbox', 'Radio', 'Switch', 'Chip'],
];

export const theme = createTheme({
  fontFamily: FONT_FAMILY,
  fontSizes: { xs: '12px', sm: '13px', md: '13px', lg: '15px', xl: '18px' },
  defaultRadius: 'sm',
  primaryColor: 'ink',
  primaryShade: { light: 7, dark: 6 },
  colors: {
    // The controls' greys, in the same blue cast as the style sheet's.
    dark: [
      '#e2e7ee',
      '#c3cbd6',
      '#a3aebc',
      '#74808f',
      '#46515f',
      '#3a4554',
      '#252d38',
      '#1c222a',
      '#14181e',
      '#0f1216',
    ],
    ink: ['#edf3fb', '#d9e5f5', '#b3cbea', '#8db2e0', '#7ba7dc', '#4a82c6', '#316cb3', '#255a9b', '#1e4a80', '#17365c'],
  },
  components: {
    ...Object.fromEntries(COMPACT_CONTROLS.map((name) => [name, { defaultProps: { size: 'xs' } }])),
    SegmentedControl: { defaultProps: { size: 'xs' }, styles: { root: { background: 'var(--wash)' } } },
    InputWrapper: { defaultProps: { size: 'xs' }, styles: { description: { fontSize: 11 }, error: { fontSize: 11 } } },
    Select: { defaultProps: { size: 'xs', allowDeselect: false } },
    Table: { defaultProps: { verticalSpacing: 4, horizontalSpacing: 8, fz: 'xs', tabularNums: true } },
    Modal: { defaultProps: { closeButtonProps: { 'aria-label': 'Close' } }, styles: { title: { fontWeight: 600 } } },
    Drawer: { defaultProps: { closeButtonProps: { 'aria-label': 'Close' } }, styles: { title: { fontWeight: 600 } } },
    Notification: {
      defaultProps: { withBorder: true, closeButtonProps: { 'aria-label': 'Dismiss' } },
      styles: { description: { color: 'var(--muted)' } },
    },
    Tooltip: {
      defaultProps: { multiline: true, maw: 340, fz: 'xs', events: { hover: true, focus: true, touch: true } },
    },
  },
});

/** The library's own greys and reds fall short of 4.5:1 at these sizes. */
export const readableColors: CSSVariablesResolver = () => {
  const colors = {
    '--mantine-color-dimmed': 'var(--muted)',
    '--mantine-color-placeholder': 'var(--muted)',
    '--mantine-color-error': 'var(--bad)',
    '--mantine-color-body': 'var(--panel)',
    '--mantine-color-text': 'var(--text)',
  };
  return { variables: {}, light: colors, dark: colors };
};

export const colorSchemeManager: MantineColorSchemeManager = {
  get: (fallback) => preference<MantineColorScheme>('colorScheme') ?? fallback,
  set: (scheme) => setPreference('colorScheme', scheme),
  subscribe: () => {},
  unsubscribe: () => {},
  clear: () => setPreference('colorScheme', 'auto'),
};
