import type { IsoDate } from './dates.ts';

/** The close on the ex-date is after the drop. */
export interface Dividend {
  exDate: IsoDate;
  kind: 'cash' | 'proportional';
  /** Money a share, or a fraction of the spot. */
  amount: number;
}
