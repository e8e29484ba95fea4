import type { Registered } from '../registry.ts';
import type { StudyDesign } from './definition.ts';
import type { StudyFinding } from './findings.ts';
import type { StudyData } from './study-data.ts';

/** One paper's study: its settings and contracts, and its own tables and charts. */
export interface Preset extends Registered {
  paper: string;
  question: string;
  design: StudyDesign;
  /** Must cope with whatever cells and products the user has put in place of the design's. */
  analyse(data: StudyData): StudyFinding[];
}
