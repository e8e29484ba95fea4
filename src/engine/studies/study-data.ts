import type { Cell, CellChoice } from '../calibration/cell.ts';
import { cellsOf } from '../calibration/settings.ts';
import type { IsoDate } from '../market/dates.ts';
import { models } from '../models/index.ts';
import type { Parameter } from '../models/model.ts';
import type { FittedStudyCell, StudyDay } from './day.ts';
import type { StudyDefinition } from './definition.ts';
import { figure } from './figures.ts';
import type { Figure, Series } from './findings.ts';
import { choicesOf, varyingChoicesLabel } from './labels.ts';

export const NOT_RUN = ' (not run)';

export interface Period {
  from?: IsoDate;
  to?: IsoDate;
}

export interface NamedCell extends Cell {
  /** Its place in each day's cells. */
  index: number;
  /** Names what sets it apart from the study's other cells, and says so if it was never fitted. */
  label: string;
  hasRun: boolean;
}

export interface CellGroup {
  label: string;
  cells: NamedCell[];
}

/** A study's stored days, as the analyses read them. What failed or was not run is null, never a number. */
export class StudyData {
  readonly definition: StudyDefinition;
  /** Whatever the period: a trade sold within it is followed beyond it. */
  readonly allDays: readonly StudyDay[];
  readonly days: readonly StudyDay[];
  readonly dates: IsoDate[];
  readonly pricedDays: readonly StudyDay[];
  readonly pricedDates: IsoDate[];
  readonly cells: NamedCell[];

  constructor(definition: StudyDefinition, allDays: readonly StudyDay[], { from, to }: Period = {}) {
    this.definition = definition;
    this.allDays = allDays;
    this.days = allDays.filter(({ date }) => date >= (from ?? date) && date <= (to ?? date));
    this.dates = this.days.map(({ date }) => date);
    this.pricedDays = this.days.filter(({ cells }) => cells.some(({ prices }) => prices !== null));
    this.pricedDates = this.pricedDays.map(({ date }) => date);
    this.cells = cellsOf(definition.calibration).map((cell, index) => {
      const hasRun = this.days.some((day) => day.cells[index].failure === null);
      const label = `${varyingChoicesLabel(cell, definition.calibration)}${hasRun ? '' : NOT_RUN}`;
      return { ...cell, index, label, hasRun };
    });
  }

  /** The sets of cells that differ only along one dimension, each in the order of the definition. */
  groupsAlong(dimension: CellChoice): CellGroup[] {
    const { calibration } = this.definition;
    if (choicesOf(calibration, dimension).length < 2) return [];
    const groups = Map.groupBy(this.cells, (cell) => varyingChoicesLabel(cell, calibration, dimension));
    return [...groups].map(([label, cells]) => ({
      label: cells.some(({ hasRun }) => hasRun) ? label : `${label}${NOT_RUN}`,
      cells,
    }));
  }

  series(valuesOf: (cell: NamedCell) => Figure[], cells: readonly NamedCell[] = this.cells): Series[] {
    return cells.map((cell) => ({ name: cell.label, values: valuesOf(cell) }));
  }

  /** By day. */
  fitted({ index }: NamedCell, read: (fit: FittedStudyCell) => number | null | undefined): Figure[] {
    return this.days.map(({ cells }) => {
      const cell = cells[index];
      return cell.failure === null ? figure(read(cell)) : null;
    });
  }

  errors(cell: NamedCell, functional: string): Figure[] {
    return this.fitted(cell, ({ errors }) => errors[functional]);
  }

  outOfSampleErrors({ index }: NamedCell, functional: string): Figure[] {
    return this.days.map(({ cells }) => figure(cells[index].outOfSampleErrors?.[functional]));
  }

  parameter(cell: NamedCell, name: string): Figure[] {
    return this.fitted(cell, ({ parameters }) => parameters[name]);
  }

  /** Every parameter of the study's models, once. */
  parameters(): Parameter[] {
    const all = this.definition.calibration.models.flatMap((model) => models.get(model).parameters);
    return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
  }

  /** By priced day. */
  prices({ index }: NamedCell, product: number, part: 'value' | 'standardError' | 'vanilla' = 'value'): Figure[] {
    return this.pricedDays.map(({ cells }) => figure(cells[index].prices?.[product][part]));
  }

  /** Each day's value less the previous study day's; null across a gap. */
  changes(byDay: readonly Figure[]): Figure[] {
    return byDay.map((value, index) => {
      const before = this.days[index].previousDate === this.dates[index - 1] ? byDay[index - 1] : null;
      return value === null || before === null ? null : value - before;
    });
  }
}
