export const bookAnswersSchema = `
  CREATE TABLE book_answers (
    signature TEXT PRIMARY KEY,
    answers TEXT NOT NULL
  ) STRICT;
`;
