import { type Cell, FULL_PROCEDURE } from '../calibration/cell.ts';
import { models } from '../models/index.ts';
import { products } from '../products/index.ts';

/** A stored run may name a model that a later release no longer has. */
export function modelLabel(model: string): string {
  return models.has(model) ? models.get(model).label : model;
}

export function cellLabel({ model, functional, procedure }: Cell): string {
  return `${modelLabel(model)} ${functional}${procedure === FULL_PROCEDURE ? '' : ` (${procedure})`}`;
}

/** A rejected row's product is as it was written. */
export function productLabel(product: string): string {
  return products.has(product) ? products.get(product).label : product;
}
