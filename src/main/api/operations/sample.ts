import { z } from 'zod';
import { loadSample, sampleExamples } from '../../workflows/workspace/sample.ts';
import { activity, query } from '../operation.ts';

export const sampleOperations = {
  'sample.load': activity('Sample', z.strictObject({ days: z.int().min(1).optional() }), loadSample),
  'sample.examples': query(z.strictObject({}), sampleExamples),
};
