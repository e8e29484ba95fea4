/** The one navigation, in order: the side bar, its shortcuts and the desktop's menu all follow it. A digit is a shortcut. */
export const SCREENS = [
  { id: 'overview', label: 'Overview', digit: 1 },
  { id: 'market', label: 'Market', digit: 2 },
  { id: 'book', label: 'Book', digit: 3 },
  { id: 'calibration', label: 'Calibration', digit: 4 },
  { id: 'grid', label: 'Price grid', digit: 5 },
  { id: 'marks', label: 'Marks', digit: 6 },
  { id: 'sign-off', label: 'Sign-off', digit: 7 },
  { id: 'over-time', label: 'Over time', digit: null },
  { id: 'history', label: 'History', digit: 8 },
  { id: 'policy', label: 'Policy', digit: 9 },
  { id: 'log', label: 'Log', digit: 0 },
] as const;

export type ScreenId = (typeof SCREENS)[number]['id'];
