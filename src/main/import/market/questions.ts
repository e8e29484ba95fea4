import { InputError } from '../../../engine/errors.ts';
import { askToChoose, QuestionError } from '../table/question.ts';
import { CHOICES, type ChoiceValue, type Convention } from './options.ts';

export function askWhich<Name extends Convention>(
  option: Name,
  text: string,
  among?: readonly ChoiceValue<Name>[],
): QuestionError {
  const all = Object.entries<string>(CHOICES[option].values).map(([value, label]) => ({ value, label }));
  return askToChoose(
    option,
    text,
    all.filter(({ value }) => among?.some((wanted) => wanted === value) ?? true),
  );
}

export function askFor(option: string, kind: 'date' | 'number' | 'text', text: string): QuestionError {
  return new QuestionError({ option, text, answer: { kind } });
}

/** A refusal whose remedy is a flag, which a dialog must not show. */
export class RemedyError extends InputError {
  /** The message without the command line's remedy. */
  readonly problem: string;

  constructor(problem: string, remedy: string) {
    super(`${problem} ${remedy}`);
    this.problem = problem;
  }
}

/** The columns are unknown, or do not hold what their names say. */
export class MappingError extends RemedyError {
  constructor(problem: string) {
    super(
      problem,
      "If the file is sound, map its columns once: in the app's import dialog, or with --columns and " +
        '--save-mapping NAME (see "plumbline import --help"); then --mapping NAME reads such files.',
    );
  }
}

/** Among other files, a book is left out. */
export class BookFileError extends MappingError {}

/** `names` are what the file itself calls the possible answers. */
export function askAmong(option: string, text: string, names: readonly string[]): QuestionError {
  return askToChoose(
    option,
    text,
    names.slice(0, 30).map((name) => ({ value: name, label: name })),
  );
}
