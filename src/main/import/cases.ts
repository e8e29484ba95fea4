import { z } from 'zod';
import { InputError, messageOf } from '../../engine/errors.ts';
import { flatTermStructure } from '../../engine/market/term-structure.ts';
import { dynamicsOf } from '../../engine/models/index.ts';
import type { Case } from '../../engine/simulation/cases.ts';
import { failureOf } from '../support/failure.ts';
import type { NamedFile } from '../support/files.ts';
import { productSchema, termsOf } from './case-products.ts';
import { decodeText } from './table/decoding.ts';

const LONGEST_MATURITY = 100;
const rateSchema = z.number().min(-1).max(1, 'expected a decimal, such as 0.035');
const idSchema = z.union([z.string(), z.number()]);

/** Other fields, such as a reference value, are the user's own. */
const caseSchema = z.object({
  id: idSchema.optional(),
  model: z.string(),
  parameters: z.record(z.string(), z.number()),
  spot: z.number().positive(),
  rate: rateSchema,
  dividendYield: rateSchema,
  maturity: z.number().min(1e-6).max(LONGEST_MATURITY),
  product: productSchema,
});

const listSchema = z.union([
  z.array(z.unknown()),
  z.object({ cases: z.array(z.unknown()) }).transform(({ cases }) => cases),
]);

/** Reads a JSON list of cases, bare or under `cases`. One bad case refuses the file. */
export function readCases(file: NamedFile): Case[] {
  const list = listSchema.safeParse(parseJson(file)).data;
  if (!list) throw new InputError(`${file.name}: expected a list of cases, or an object with one under "cases".`);
  return list.map((entry, index) => {
    const id = z.object({ id: idSchema }).safeParse(entry).data?.id;
    try {
      const { model, parameters, spot, rate, dividendYield, maturity, product } = caseSchema.parse(entry);
      const curves = flatTermStructure(spot, rate, dividendYield);
      return {
        id: id ?? index + 1,
        dynamics: dynamicsOf(model, parameters),
        curves,
        ...termsOf(product, spot, maturity),
      };
    } catch (error) {
      const { kind, message } = failureOf(error);
      if (kind !== 'input') throw error;
      throw new InputError(`${file.name}, case ${index + 1}${id === undefined ? '' : ` ("${id}")`}: ${message}`);
    }
  });
}

function parseJson(file: NamedFile): unknown {
  const { text } = decodeText(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file.name} is not JSON: ${messageOf(error)}`);
  }
}
