import type { ComponentType } from 'react';
import type { ScreenId } from '../../common/screens.ts';
import { BookScreen } from './book/book-screen.tsx';
import { CalibrationScreen } from './calibration/calibration-screen.tsx';
import { GridScreen } from './grid/grid-screen.tsx';
import { HistoryScreen } from './history/history-screen.tsx';
import { LogScreen } from './log/log-screen.tsx';
import { MarketScreen } from './market/market-screen.tsx';
import { MarksScreen } from './marks/marks-screen.tsx';
import { OverTimeScreen } from './over-time/over-time-screen.tsx';
import { OverviewScreen } from './overview/overview-screen.tsx';
import { PolicyScreen } from './policy/policy-screen.tsx';
import { SignOffScreen } from './sign-off/sign-off-screen.tsx';

export const screens: Record<ScreenId, ComponentType> = {
  book: BookScreen,
  calibration: CalibrationScreen,
  marks: MarksScreen,
  overview: OverviewScreen,
  policy: PolicyScreen,
  grid: GridScreen,
  'sign-off': SignOffScreen,
  'over-time': OverTimeScreen,
  log: LogScreen,
  history: HistoryScreen,
  market: MarketScreen,
};
