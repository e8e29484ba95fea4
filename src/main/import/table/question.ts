import { z } from 'zod';
import { InputError } from '../../../engine/errors.ts';

/** Answers to what a table leaves open. `decimal` and `dateOrder` apply only where the data do not settle it. */
export const tableOptionsSchema = z.object({
  sheet: z.string().optional(),
  encoding: z.string().optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional(),
});

export type TableOptions = z.infer<typeof tableOptionsSchema>;

/** What only the user can say. The reader is run again with the answer among its options. */
export interface Question {
  /** The option that answers it. Its flag is the same name in kebab case. */
  option: string;
  /** Names the file, the place and the doubt. */
  text: string;
  answer: { kind: 'choice'; choices: AnswerChoice[] } | { kind: 'date' | 'number' | 'text'; suggestion?: string };
}

export interface AnswerChoice {
  value: string;
  label: string;
}

/** The message ends with the flag that answers, for the command line; a dialog shows `question` instead. */
export class QuestionError extends InputError {
  readonly question: Question;

  constructor(question: Question) {
    super(`${question.text} Answer with ${flagsFor(question)}.`);
    this.question = question;
  }
}

export function askToChoose(option: string, text: string, choices: AnswerChoice[]): QuestionError {
  return new QuestionError({ option, text, answer: { kind: 'choice', choices } });
}

const PLACEHOLDERS = { date: 'YYYY-MM-DD', number: 'NUMBER', text: 'NAME' };

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function flagsFor({ option, answer }: Question): string {
  const flag = flagOf(option);
  if (answer.kind !== 'choice') return `${flag} ${answer.suggestion ?? PLACEHOLDERS[answer.kind]}`;
  const spell = ({ value, label }: AnswerChoice): string =>
    `${flag} ${/\s/.test(value) ? `"${value}"` : value}${label === value ? '' : ` (${label})`}`;
  return answer.choices.map(spell).join(' or ');
}
