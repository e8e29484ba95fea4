import { formatCount } from '../../../common/format.ts';
import type { DataFinding } from '../../market/surface.ts';
import type { Alert } from '../assessment.ts';
import { type AlertContext, marketAlert } from './rule.ts';

export function staleData(context: AlertContext): Alert[] {
  const { date } = context.inputs;
  return context.markets.flatMap((market) => {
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

function isArbitrage({ kind }: DataFinding): boolean {
  return kind.endsWith('-arbitrage');
}

/** The first finding in full, and how many follow it. */
function summarise([first, ...others]: readonly DataFinding[]): string {
  const text = first.message.replace(/\.$/, '');
  return others.length === 0 ? text : `${text}; ${formatCount(others.length, 'more finding')}`;
}

export function dataFindings(context: AlertContext): Alert[] {
  const isSmoothed = context.inputs.policy.calibration.smooth;
  return context.markets.flatMap((market) => {
    const { underlying, findings } = market.plan.market;
    const warnings = findings.filter(({ severity }) => severity === 'warning');
    const arbitrage = warnings.filter(isArbitrage);
    const others = warnings.filter((finding) => !isArbitrage(finding));
    const alerts: Pick<Alert, 'kind' | 'severity' | 'message'>[] = [];
    if (arbitrage.length > 0) {
      const advice = isSmoothed
        ? 'the fits used the smoothed surface'
        : 'correct the quotes, or fit the smoothed surface';
      const message = `The ${underlying} quotes allow arbitrage (${summarise(arbitrage)}); ${advice}.`;
      alerts.push({ kind: 'arbitrage', severity: isSmoothed ? 'info' : 'warning', message });
    }
    if (others.length > 0) {
      const message = `The ${underlying} data was imported with a warning (${summarise(others)}); check it against its source.`;
      alerts.push({ kind: 'data-quality', severity: 'warning', message });
    }
    return alerts.map((alert) => marketAlert(context, market, alert));
  });
}
