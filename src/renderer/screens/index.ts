import type { ComponentType } from 'react';
import type { ScreenId } from '../../common/screens.ts';

export const screens: Partial<Record<ScreenId, ComponentType>> = {};
