import { InputError } from '../errors.ts';
import { clamp } from '../math/interpolation.ts';
import type { Interval, Model, ModelParameters, Parameter } from '../models/model.ts';
import { volatilityRuleOf } from '../volatility/index.ts';

/** The free parameters, each from 0 at its lower bound, in units of its typical range. */
export type Point = number[];

/** Maps a box onto the parameters that the bounds, and Feller's condition if asked for, allow. */
export class SearchSpace {
  readonly free: readonly Parameter[];
  /** The box's far corner. */
  readonly widths: readonly number[];
  readonly bounds: Readonly<Record<string, Interval>>;
  private readonly model: Model;
  private readonly feller: boolean;

  constructor(model: Model, bounds: Record<string, Interval>, feller: boolean) {
    this.model = model;
    this.bounds = bounds;
    this.free = model.parameters.filter(({ name }) => bounds[name][0] < bounds[name][1]);
    this.widths = this.free.map((each) => lengthOf(each, bounds[each.name]) / lengthOf(each, each.typical));
    this.feller = feller && 'fellerRatio' in volatilityRuleOf(model.dynamics({}).volatility);
    if (this.feller && bounds.volOfVol[0] ** 2 > 2 * bounds.kappa[1] * bounds.theta[1]) {
      throw new InputError("No parameters within the bounds meet Feller's condition.");
    }
  }

  parametersAt(point: Point): ModelParameters {
    const parameters: ModelParameters = {};
    let axis = 0;
    for (const parameter of this.model.parameters) {
      const range = this.rangeOf(parameter.name, parameters);
      if (this.free[axis] === parameter) {
        parameters[parameter.name] = valueAt(parameter, range, point[axis] / this.widths[axis]);
        axis++;
      } else parameters[parameter.name] = range[0];
    }
    return parameters;
  }

  /** The nearest allowed point. */
  pointOf(parameters: ModelParameters): Point {
    const allowed: ModelParameters = {};
    const point: Point = [];
    for (const parameter of this.model.parameters) {
      const [lower, upper] = this.rangeOf(parameter.name, allowed);
      const value = clamp(parameters[parameter.name], lower, upper);
      allowed[parameter.name] = value;
      if (this.free[point.length] !== parameter) continue;
      const share = upper > lower ? lengthOf(parameter, [lower, value]) / lengthOf(parameter, [lower, upper]) : 0;
      point.push(share * this.widths[point.length]);
    }
    return point;
  }

  confine(point: Point): Point {
    return point.map((coordinate, axis) => clamp(coordinate, 0, this.widths[axis]));
  }

  /** Under 2 kappa theta >= volOfVol^2 each of the three is limited by those before it, so every point is feasible. */
  private rangeOf(name: string, earlier: ModelParameters): Interval {
    const [lower, upper] = this.bounds[name];
    if (!this.feller) return this.bounds[name];
    if (name === 'volOfVol') {
      const limit = Math.sqrt(2 * earlier.kappa * earlier.theta) * (1 - 4 * Number.EPSILON);
      return [lower, clamp(limit, lower, upper)];
    }
    const leastProduct = this.bounds.volOfVol[0] ** 2 / 2;
    if (leastProduct === 0) return this.bounds[name];
    if (name === 'kappa') return [clamp(leastProduct / this.bounds.theta[1], lower, upper), upper];
    if (name === 'theta') return [clamp(leastProduct / earlier.kappa, lower, upper), upper];
    return this.bounds[name];
  }
}

/** The largest difference in any coordinate. */
export function distanceBetween(a: Point, b: Point): number {
  let largest = 0;
  for (let axis = 0; axis < a.length; axis++) largest = Math.max(largest, Math.abs(a[axis] - b[axis]));
  return largest;
}

/** Signed, on the scale that searches move in. */
export function lengthOf({ logOffset }: Parameter, [from, to]: Interval): number {
  return logOffset === undefined ? to - from : Math.log((to + logOffset) / (from + logOffset));
}

/** The value a given share of the way through a range, on that scale. The ends are exact. */
export function valueAt(parameter: Parameter, range: Interval, share: number): number {
  const [lower, upper] = range;
  if (share >= 1) return upper;
  const length = share * lengthOf(parameter, range);
  return lower + (parameter.logOffset === undefined ? length : (lower + parameter.logOffset) * Math.expm1(length));
}
