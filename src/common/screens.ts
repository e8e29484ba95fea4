/** The one navigation, in order: the side bar, its shortcuts and the desktop's menu all follow it. */
export const SCREENS = [
  { id: 'overview', label: 'Overview' },
  { id: 'market', label: 'Market' },
  { id: 'book', label: 'Book' },
  { id: 'calibration', label: 'Calibration' },
  { id: 'grid', label: 'Price grid' },
  { id: 'marks', label: 'Marks' },
  { id: 'sign-off', label: 'Sign-off' },
  { id: 'history', label: 'History' },
  { id: 'policy', label: 'Policy' },
  { id: 'log', label: 'Log' },
] as const;

export type ScreenId = (typeof SCREENS)[number]['id'];
