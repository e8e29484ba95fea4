import { type Icon, IconAlertOctagon, IconAlertTriangle, IconCheck, IconInfoCircle } from '@tabler/icons-react';
import type { Tone } from '../../../presentation/tables/column.ts';

/** Each tone has a shape as well as a colour. */
export const TONE_ICONS: Record<Tone, Icon | null> = {
  neutral: null,
  info: IconInfoCircle,
  good: IconCheck,
  warning: IconAlertTriangle,
  bad: IconAlertOctagon,
};
