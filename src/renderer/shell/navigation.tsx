import { NavLink } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import {
  type Icon,
  IconAdjustments,
  IconBook2,
  IconCalendarStats,
  IconChartLine,
  IconChecklist,
  IconGavel,
  IconHistory,
  IconLayoutDashboard,
  IconListDetails,
  IconSignature,
  IconTable,
} from '@tabler/icons-react';
import type { ReactElement } from 'react';
import icon from '../../../resources/icon.svg';
import { SCREENS, type ScreenId } from '../../common/screens.ts';
import { linkTo, navigate } from './route.ts';

const ICONS: Record<ScreenId, Icon> = {
  overview: IconLayoutDashboard,
  market: IconChartLine,
  book: IconBook2,
  calibration: IconAdjustments,
  grid: IconTable,
  marks: IconChecklist,
  'sign-off': IconSignature,
  'over-time': IconCalendarStats,
  history: IconHistory,
  policy: IconGavel,
  log: IconListDetails,
};

export function Navigation({ current }: { current: ScreenId }): ReactElement {
  // By the key's place: on macOS Alt+1 types "¡", and a French keyboard's digits need Shift.
  useHotkeys(
    SCREENS.filter(({ digit }) => digit !== null).map(({ id, digit }) => [
      `Alt+Digit${digit}`,
      () => navigate(id),
      { usePhysicalKeys: true },
    ]),
  );
  return (
    <nav className="navigation" aria-label="Screens">
      <div className="brand">
        <img src={icon} alt="" width={26} height={26} />
        Plumbline
      </div>
      {SCREENS.map(({ id, label, digit }) => {
        const shortcut = digit === null ? undefined : `Alt+${digit}`;
        const ScreenIcon = ICONS[id];
        return (
          <NavLink
            key={id}
            href={linkTo(id)}
            label={label}
            title={shortcut}
            aria-keyshortcuts={shortcut}
            aria-current={id === current ? 'page' : undefined}
            leftSection={<ScreenIcon size={17} stroke={1.6} aria-hidden />}
          />
        );
      })}
    </nav>
  );
}
