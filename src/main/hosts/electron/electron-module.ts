import type electron from 'electron';

export type ElectronModule = typeof electron;
