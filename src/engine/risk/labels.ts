import { type Cell, FULL_PROCEDURE } from '../calibration/cell.ts';
import { models } from '../models/index.ts';
import { products } from '../products/index.ts';

/** A stored run may name a model that a later release no longer has. */
export function modelLabel(model: string): string {
  return models.has(model) ? models.get(model).label : model;
}

/** What tells a cell from the others of its model: the functional, and the procedure unless it is the full one. */
export function fitLabel({ functional, procedure }: Cell): string {
  return procedure === FULL_PROCEDURE ? functional : `${functional} (${procedure})`;
}

export function cellLabel(cell: Cell): string {
  return `${modelLabel(cell.model)} ${fitLabel(cell)}`;
}

/** A rejected row's product is as it was written. */
export function productLabel(product: string): string {
  return products.has(product) ? products.get(product).label : product;
}
