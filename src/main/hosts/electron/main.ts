// With the preload, the only module that loads Electron: under plain Node that import starts a download.
import electron from 'electron';
import { startDesktop } from './start.ts';

startDesktop(electron);
