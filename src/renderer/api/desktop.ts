import type { DesktopBridge } from '../../main/hosts/electron/bridge.ts';

/** What Electron's preload offers. Absent in a browser. */
export const desktop = (window as { plumbline?: DesktopBridge }).plumbline;
