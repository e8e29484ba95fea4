import type { FieldDescription } from '../../../engine/products/field.ts';
import { products } from '../../../engine/products/index.ts';
import { agreedFields } from '../../../engine/products/new-trade.ts';
import { type StudyDefinition, studyDefinitionSchema } from '../../../engine/studies/definition.ts';
import type { Preset } from '../../../engine/studies/preset.ts';
import { presets } from '../../../engine/studies/presets/index.ts';

/** A definition without its underlying and its period. */
export type StudySettings = Omit<StudyDefinition, 'underlying' | 'from' | 'to'>;

export interface TermChoice extends Pick<FieldDescription, 'label' | 'kind'> {
  key: string;
  choices: { value: string; label: string }[];
}

export interface StudyCatalogue {
  presets: (Omit<Preset, 'design' | 'analyse'> & { settings: StudySettings })[];
  products: { id: string; label: string; terms: TermChoice[] }[];
}

/** The registries as plain data, for the form. */
export function studyCatalogue(): StudyCatalogue {
  return {
    presets: presets.all.map(({ id, label, paper, question, design }) => {
      const definition = studyDefinitionSchema.parse({ ...design, preset: id, underlying: 'any' });
      const { underlying: _underlying, from: _from, to: _to, ...settings } = definition;
      return { id, label, paper, question, settings };
    }),
    products: products.all
      .filter(({ family }) => !family)
      .map((product) => ({
        id: product.id,
        label: product.label,
        terms: agreedFields(product).map(([key, field]) => ({
          key,
          label: field.label,
          kind: field.kind,
          choices: field.choices?.map(({ value, label }) => ({ value, label })) ?? [],
        })),
      })),
  };
}
