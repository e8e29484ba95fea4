import { conclusionOf } from './analyses/conclusion.ts';
import { expiryEvents } from './analyses/expiries.ts';
import { errorsByDay } from './analyses/fit.ts';
import { hedgingFindings } from './analyses/hedging.ts';
import { failures, noticesOf } from './analyses/limits.ts';
import { parametersByDay } from './analyses/parameters.ts';
import { priceCorrelations, pricesByDay } from './analyses/prices.ts';
import { ranking } from './analyses/ranking.ts';
import { riskByDay } from './analyses/risk.ts';
import { tradeLifeFindings } from './analyses/trade-life.ts';
import { backTest } from './back-test.ts';
import { type FindingsPart, hasContent } from './findings.ts';
import { presets } from './presets/index.ts';
import type { StudyData } from './study-data.ts';

/** More marks than this would hide the lines. */
const MOST_MARKS = 24;

export interface Analysis {
  /** What the study found, in a few sentences. Empty where it had nothing to compare. */
  conclusion: string[];
  notices: string[];
  parts: FindingsPart[];
}

/** `trade` chooses the hedged trade whose life is shown. */
export function analyse(data: StudyData, trade?: string): Analysis {
  if (data.days.length === 0) return { conclusion: [], notices: [], parts: [] };
  const { hedging, preset } = data.definition;
  const trades = hedging ? backTest(data) : [];
  const events = expiryEvents(data);
  const marks = events.length > MOST_MARKS ? [] : events;
  const byDay = [
    pricesByDay(data, marks),
    riskByDay(data, marks),
    ...errorsByDay(data, marks),
    parametersByDay(data, marks),
    priceCorrelations(data),
  ];
  const parts = [
    { id: 'hedging', title: 'Hedging', findings: hedging ? hedgingFindings(data, trades) : [] },
    { id: 'trade', title: 'One trade', findings: hedging || trade ? tradeLifeFindings(data, trade) : [] },
    { id: 'findings', title: 'Findings', findings: presets.get(preset).analyse(data) },
    { id: 'by-day', title: 'By day', findings: byDay },
    { id: 'ranking', title: 'Ranking', findings: [failures(data), ranking(data, trades)] },
  ];
  const filled = parts
    .map((part) => ({ ...part, findings: part.findings.filter(hasContent) }))
    .filter(({ findings }) => findings.length > 0);
  return { conclusion: conclusionOf(data, trades, filled), notices: noticesOf(data, trades), parts: filled };
}
