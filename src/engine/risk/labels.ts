import { functionalName } from '../../common/functional-names.ts';
import { type Cell, EXACT_FUNCTIONAL, FULL_PROCEDURE } from '../calibration/cell.ts';
import { gridModels } from '../models/index.ts';
import { products } from '../products/index.ts';
import { namesIn } from '../products/joint-terms.ts';
import type { Family } from '../products/product.ts';
import { familyOf } from '../products/trade.ts';
import type { TradeFacts } from './assessment.ts';

/** A stored run may name a model that a later release no longer has. */
export function modelLabel(model: string): string {
  return gridModels.has(model) ? gridModels.get(model).label : model;
}

/** What tells a cell from the others of its model: the functional, and the procedure unless it is the full one. */
export function fitLabel({ functional, procedure, scenario }: Cell): string {
  if (scenario) return scenario.replaceAll('-', ' ').replace('fx', 'FX');
  return procedure === FULL_PROCEDURE ? functional : `${functional} (${procedure})`;
}

export function cellLabel(cell: Cell): string {
  if (cell.functional === EXACT_FUNCTIONAL && !cell.scenario) return modelLabel(cell.model);
  return `${modelLabel(cell.model)} ${fitLabel(cell)}`;
}

/** For a sentence, which has room for the functional in words: "Heston (absolute price fit)". */
export function cellInWords(cell: Cell): string {
  const { model, functional, procedure, scenario } = cell;
  if (functional === EXACT_FUNCTIONAL || scenario) return cellLabel(cell);
  const how = procedure === FULL_PROCEDURE ? '' : `, ${procedure}`;
  return `${modelLabel(model)} (${functionalName(functional)} fit${how})`;
}

/** A rejected row's product is as it was written. */
export function productLabel(product: string): string {
  return products.has(product) ? products.get(product).label : product;
}

/** A list that shows no terms must not pass a worst-of off as a plain option. */
export function productFacts({ product, underlying }: Pick<TradeFacts, 'product' | 'underlying'>): {
  label: string;
  family: Family | null;
} {
  const isBasket = products.has(product) && namesIn(underlying).length > 1;
  return { label: productLabel(product) + (isBasket ? ' basket' : ''), family: familyOf({ product }) };
}
