import type { FieldDescription } from '../../../engine/products/field.ts';
import { products } from '../../../engine/products/index.ts';
import type { Product } from '../../../engine/products/product.ts';
import { MEANINGS } from '../../import/book/meanings.ts';
import { termText } from '../../import/book/write.ts';

export interface FormField extends Pick<FieldDescription, 'column' | 'label' | 'help' | 'kind' | 'past'> {
  choices?: { value: string; label: string }[];
  /** What an empty cell means: its default, '' for none, or null where it must be filled. */
  whenEmpty: string | null;
}

export interface ProductForm extends Pick<Product, 'id' | 'label' | 'help' | 'unit'> {
  fields: FormField[];
}

export interface Catalogue {
  products: ProductForm[];
  /** What a file's column can be said to hold. */
  meanings: { column: string; label: string }[];
}

/** The product registry as plain data, for forms. */
export function describeCatalogue(): Catalogue {
  return { products: products.all.map(formOf), meanings: MEANINGS.map(({ column, label }) => ({ column, label })) };
}

function formOf({ id, label, help, unit, fields }: Product): ProductForm {
  const formFields = Object.values(fields).map((field): FormField => {
    const { column, kind, past } = field;
    const empty = field.schema.safeParse(undefined);
    const choices = field.choices?.map((choice) => ({ value: choice.value, label: choice.label }));
    const whenEmpty = empty.success ? termText(empty.data, field) : null;
    return { column, label: field.label, help: field.help, kind, past, choices, whenEmpty };
  });
  return { id, label, help, unit, fields: formFields };
}
