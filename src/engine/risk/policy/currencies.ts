import { sum } from '../../math/statistics.ts';
import type { Money, TradeFacts } from '../assessment.ts';
import type { Policy } from './policy.ts';

export interface Conversion {
  currency: string | null;
  rate: number;
}

/** Into the reporting currency where the policy has a rate; otherwise money stays as it is. */
export function conversionOf({ reporting, rates }: Policy['currencies'], currency: string | null): Conversion {
  const isConverted = currency !== null && currency !== reporting && Object.hasOwn(rates, currency);
  return isConverted ? { currency: reporting, rate: rates[currency] } : { currency, rate: 1 };
}

/** For putting amounts in order, never for showing: currencies with no rate count one for one. */
export function rankingSize(currencies: Policy['currencies'], amounts: readonly Money[]): number {
  return sum(amounts.map(({ amount, currency }) => Math.abs(amount) * conversionOf(currencies, currency).rate));
}

export function sumByCurrency(amounts: readonly Money[]): Money[] {
  return [...Map.groupBy(amounts, ({ currency }) => currency)].map(([currency, own]) => ({
    amount: sum(own.map(({ amount }) => amount)),
    currency,
  }));
}

/** One amount for all the currencies that the policy's rates convert, and one for each other. */
export function sumConverted(currencies: Policy['currencies'], amounts: readonly Money[]): Money[] {
  return sumByCurrency(
    amounts.map(({ amount, currency }) => {
      const conversion = conversionOf(currencies, currency);
      return { amount: amount * conversion.rate, currency: conversion.currency };
    }),
  );
}

/**
 * A trade that names no currency takes that of the others on its underlying. Failing that, each underlying's money is
 * its own, so that two indices are never added on the strength of two blanks.
 */
export function withCurrencies<Facts extends TradeFacts>(trades: readonly Facts[]): Facts[] {
  const readable = trades.filter(({ maturityDate }) => maturityDate !== null);
  const byUnderlying = Map.groupBy(readable, ({ underlying }) => underlying.toUpperCase());
  const fallbacks = new Map<string, string | null>();
  for (const [underlying, own] of byUnderlying) {
    const named = new Set(own.flatMap(({ currency }) => currency?.toUpperCase() ?? []));
    const unknown = byUnderlying.size > 1 ? `${underlying} ccy` : null;
    fallbacks.set(underlying, named.size === 1 ? [...named][0] : unknown);
  }
  return trades.map((trade) => ({
    ...trade,
    currency: trade.currency?.toUpperCase() ?? fallbacks.get(trade.underlying.toUpperCase()) ?? null,
  }));
}
