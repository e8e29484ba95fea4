export const decisionDetailsSchema = `
  ALTER TABLE decisions ADD COLUMN owner TEXT;
  ALTER TABLE decisions ADD COLUMN reconfirms TEXT;
`;
