import { formatCount } from '../../../common/format.ts';
import { daysBetween } from '../../market/dates.ts';
import type { DataFinding } from '../../market/surface.ts';
import { findUnusualCarry, UNUSUAL_CARRY } from '../../market/unusual-carry.ts';
import { volatilityIndexNamedIn } from '../../market/volatility-indices.ts';
import type { Alert } from '../assessment.ts';
import type { Policy } from '../policy/policy.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import { type AlertContext, type Finding, marketAlert, modelledOn } from './rule.ts';

export function staleData(context: AlertContext): Alert[] {
  const { date } = context.inputs;
  return context.singles.flatMap((market) => {
    const { underlying, surface, unchangedSince } = market.plan.market;
    if (surface.date !== date) {
      const message = `${underlying} has no surface of ${date}, so its trades are valued as of ${surface.date}; import that day’s quotes and run again.`;
      return [marketAlert(context, market, { kind: 'stale-data', severity: 'critical', message })];
    }
    if (unchangedSince === null) return [];
    const message = `The ${underlying} spot and quotes are the very same as on ${unchangedSince}; check that the feed has been updated.`;
    return [marketAlert(context, market, { kind: 'stale-data', severity: 'warning', message })];
  });
}

/** As for an underlying's own curve: bond and currency markets keep other holidays. */
const OLDEST_CURRENCY_DAYS = 7;

export function staleCurrencies(context: AlertContext): Finding[] {
  return context.markets.flatMap((market) => {
    const { curve, links } = market.plan.joint ?? {};
    const fxVols = links?.ok ? links.value.fxVols : [];
    const used = [
      ...(curve ? [{ date: curve.date, name: `the ${curve.currency} curve` }] : []),
      ...fxVols.flatMap((each) => (each ? { date: each.date, name: `the ${each.pair} vols` } : [])),
    ];
    const old = used.filter(({ date }) => daysBetween(date, context.inputs.date) > OLDEST_CURRENCY_DAYS);
    if (old.length === 0) return [];
    const rest = `priced on ${[...new Set(old.map(({ name, date }) => `${name} of ${date}`))].join(' and ')}; import the current figures.`;
    return modelledOn(context, market).map(({ assessment: trade }): Finding => {
      return {
        kind: 'stale-data',
        severity: 'warning',
        trade,
        stake: null,
        message: `It is ${rest}`,
        shared: `are ${rest}`,
      };
    });
  });
}

/** From the surface and not from its findings, so that no other finding hides it and no stored day lacks it. */
export function unusualCarry(context: AlertContext): Alert[] {
  return context.singles.flatMap((market) => {
    const { underlying, surface } = market.plan.market;
    return findUnusualCarry(surface, volatilityIndexNamedIn(underlying) !== undefined).map(({ message }) =>
      marketAlert(context, market, { kind: 'data-quality', severity: 'warning', message: `${underlying}: ${message}` }),
    );
  });
}

/** Findings are worded for the Market screen already; this is the first, and how many follow it. */
function summarise(underlying: string, [first, ...others]: readonly DataFinding[]): string {
  const rest = others.length === 0 ? '' : ` The market data has ${formatCount(others.length, 'more such finding')}.`;
  return `${underlying}: ${first.message}${rest}`;
}

/** Where the market surface cannot follow the quotes that a trade needs, `poor-fit` says so. */
function remedyForArbitrage({ basis, calibration }: Policy, { marketSurface }: MarketView): string | null {
  if (basis === 'market' && marketSurface?.ok) return 'The prices rest on the market surface, which has no arbitrage.';
  return calibration.smooth ? 'The fits used the smoothed surface.' : null;
}

export function dataFindings(context: AlertContext): Alert[] {
  return context.singles.flatMap((market) => {
    const { underlying, findings } = market.plan.market;
    const warnings = findings.filter(({ kind, severity }) => severity === 'warning' && kind !== UNUSUAL_CARRY);
    const byKind = Map.groupBy(warnings, ({ kind }) => (kind.endsWith('-arbitrage') ? 'arbitrage' : 'data-quality'));
    return [...byKind].map(([kind, own]) => {
      const message = summarise(underlying, own);
      if (kind === 'data-quality') return marketAlert(context, market, { kind, severity: 'warning', message });
      const remedy = remedyForArbitrage(context.inputs.policy, market);
      const advice = remedy ?? 'Correct the quotes, or fit the smoothed surface.';
      const severity = remedy ? 'info' : 'warning';
      return marketAlert(context, market, { kind, severity, message: `${message} ${advice}` });
    });
  });
}
