import { type Cell, EXACT_FUNCTIONAL, FULL_PROCEDURE } from '../calibration/cell.ts';
import { gridModels } from '../models/index.ts';
import { products } from '../products/index.ts';
import type { Family } from '../products/product.ts';
import { familyOf } from '../products/trade.ts';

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

/** A rejected row's product is as it was written. */
export function productLabel(product: string): string {
  return products.has(product) ? products.get(product).label : product;
}

export function productFacts(product: string): { label: string; family: Family | null } {
  return { label: productLabel(product), family: familyOf({ product }) };
}
