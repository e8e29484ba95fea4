import { Button, Group, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { Question } from '../../../main/import/table/question.ts';
import { Notice } from '../states/notice.tsx';

interface QuestionFormProps {
  question: Question;
  /** `option` is the reader's option that takes the answer. */
  onAnswer: (option: string, value: string) => void;
}

/** What a file leaves open, with a button for each possible answer or a field for a typed one. */
export function QuestionForm({ question, onAnswer }: QuestionFormProps): ReactElement {
  const { option, text, answer } = question;
  const [typed, setTyped] = useState('');
  return (
    <Notice tone="warning" title="The file leaves this open">
      {text}
      <Group gap="xs" mt={6}>
        {answer.kind === 'choice' ? (
          answer.choices.map(({ value, label }) => (
            <Button key={value} variant="default" onClick={() => onAnswer(option, value)}>
              {label === value || label.includes(':') ? label : `${value.replace(/-/g, ' ')} (${label})`}
            </Button>
          ))
        ) : (
          <>
            <TextInput
              aria-label="Answer"
              type={answer.kind === 'number' ? 'number' : 'text'}
              placeholder={answer.kind === 'date' ? 'YYYY-MM-DD' : undefined}
              value={typed}
              onChange={(event) => setTyped(event.target.value)}
            />
            <Button variant="default" disabled={typed.trim() === ''} onClick={() => onAnswer(option, typed.trim())}>
              Use this
            </Button>
          </>
        )}
      </Group>
    </Notice>
  );
}
