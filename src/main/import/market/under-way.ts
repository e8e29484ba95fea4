import type { InputError } from '../../../engine/errors.ts';
import type { Note } from '../../../engine/market/quotes/quoted-day.ts';
import { QuestionError } from '../table/question.ts';
import type { Sheet } from '../table/sheet.ts';
import type { Recognised } from './layouts/recognise.ts';
import { MappingError, RemedyError } from './questions.ts';
import type { ImportProblem, Pause, ReadRequest } from './reading.ts';

/** One import under way. */
export interface Import {
  request: ReadRequest;
  pause: Pause;
  /** About the import as a whole. */
  note: Note;
  /** The sheet in hand, to show if it turns out to be at fault. */
  focus: { sheet: Sheet; recognised?: Recognised } | null;
  /** The names of each file's sheets. */
  sheetNames: Map<string, string[]>;
}

/** The share of the work that opening the files takes. */
export const OPENING = 0.25;

export function problemOf(error: InputError): ImportProblem {
  const question = error instanceof QuestionError ? error.question : null;
  const text = error instanceof RemedyError ? error.problem : (question?.text ?? error.message);
  return { message: error.message, text, question, needsMapping: error instanceof MappingError };
}

export function focusOn(work: Import, recognised: Recognised): Recognised {
  work.focus = { sheet: recognised.table.sheet, recognised };
  return recognised;
}
