import type { ComponentType } from 'react';
import type { ScreenId } from '../../common/screens.ts';
import { CalibrationScreen } from './calibration/calibration-screen.tsx';

export const screens: Partial<Record<ScreenId, ComponentType>> = {
  calibration: CalibrationScreen,
};
