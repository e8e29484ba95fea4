import { mean, median } from '../../math/statistics.ts';
import { familyOf, type StudyProduct } from '../../products/study-product.ts';
import { largest, over } from '../figures.ts';
import { entry, type Figure, productEntry, type StudyFinding, type StudyTable, table } from '../findings.ts';
import { barPlot, chartGroup } from '../plots.ts';
import type { StudyData } from '../study-data.ts';
import { NORMALISED, normalisedByDay } from './risk.ts';

interface ProductRisk {
  product: StudyProduct;
  byDay: Figure[];
}

type Groups = [name: string, members: ProductRisk[]][];
type Trait = (product: StudyProduct) => string | null;

const TRAITS: Record<string, Trait> = {
  moneyness: ({ terms }) => levelText(terms.strike),
  maturity: ({ years }) => `${Number(years.toFixed(2))}y`,
  barrier: ({ terms }) => levelText(terms.barrier),
};

/** Ender, section 5. */
export function normalisedRisk(data: StudyData): StudyFinding[] {
  const risks = data.definition.products.map((product, index) => ({ product, byDay: normalisedByDay(data, index) }));
  const families: Groups = [...Map.groupBy(risks, ({ product }) => familyOf(product))];
  const contracts: Groups = risks.map((risk) => [risk.product.id, [risk]]);
  const bars = barPlot(
    families.map(([family]) => family),
    [{ name: 'Mean model risk', values: families.map(([, members]) => pooled(members, mean)) }],
  );
  return [
    summary('product', families),
    chartGroup('model-risk-bars', 'Mean model risk', NORMALISED, [
      { title: 'All products', format: 'percent', ...bars },
    ]),
    ...Object.entries(TRAITS).map(([name, trait]) => byTrait(name, trait, families)),
    summary('contract', contracts),
  ];
}

function levelText(level: unknown): string | null {
  return typeof level === 'number' ? `${Math.round(level * 100)}%` : null;
}

function pooled(members: readonly ProductRisk[], statistic: (values: number[]) => number): Figure {
  const values = members.flatMap(({ byDay }) => byDay);
  return over(values, statistic);
}

function summary(name: string, groups: Groups): StudyTable {
  const rows = groups.map(([product, members]) => [
    productEntry(product),
    entry('mean', 'Mean', pooled(members, mean), 'percent'),
    entry('median', 'Median', pooled(members, median), 'percent'),
    entry('largest', 'Largest', pooled(members, largest), 'percent'),
  ]);
  return table(`model-risk-by-${name}`, `Model risk by ${name}`, NORMALISED, rows);
}

function byTrait(name: string, traitOf: Trait, families: Groups): StudyTable {
  const valuesOf = (members: ProductRisk[]): string[] => members.flatMap(({ product }) => traitOf(product) ?? []);
  const values = [...new Set(families.flatMap(([, members]) => valuesOf(members)))];
  values.sort((a, b) => Number.parseFloat(a) - Number.parseFloat(b));
  const rows = families
    .filter(([, members]) => valuesOf(members).length > 0)
    .map(([family, members]) => {
      const byValue = Map.groupBy(members, ({ product }) => traitOf(product));
      const means = values.map((value) => entry(value, value, pooled(byValue.get(value) ?? [], mean), 'percent'));
      return [productEntry(family), ...means];
    });
  const note = 'The mean over the priced days and the other terms. Levels are shares of the spot.';
  return table(`model-risk-by-${name}`, `Model risk by ${name}`, note, rows);
}
