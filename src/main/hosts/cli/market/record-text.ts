import {
  describeDividends,
  describeHistoryRule,
  HOW_TO_SUPPLY_CORRELATIONS,
  HOW_TO_SUPPLY_CURVES,
  HOW_TO_SUPPLY_FX_VOLS,
} from '../../../../presentation/record-words.ts';
import {
  CORRELATION_COLUMNS,
  CURVE_COLUMNS,
  curveRows,
  dividendColumns,
  FX_VOL_COLUMNS,
  fxVolRows,
  PAID_COLUMNS,
  UNDERLYING_CURRENCY_COLUMNS,
} from '../../../../presentation/tables/records.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { renderTable } from '../output/terminal.ts';
import { findingText } from './market-text.ts';

const MOST_PAIRS = 500;

function paragraphs(...parts: (string | false | null)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function dividendsText(view: OperationOutput<'market.dividends'>): string {
  const { date, spot, dividends, expiries, findings } = view;
  const isListed = dividends.length > 0;
  return paragraphs(
    `${date ? `On ${date}: ` : ''}${describeDividends(view)}`,
    isListed &&
      renderTable(
        dividendColumns(() => spot),
        dividends,
      ),
    isListed &&
      expiries.length > 0 &&
      `Paid up to each expiry, as a share of the spot:\n${renderTable(PAID_COLUMNS, expiries)}`,
    findings.map(findingText).join('\n'),
  );
}

export function correlationsText({
  date,
  correlations,
  missing,
  historyRule,
}: OperationOutput<'market.correlations'>): string {
  const rows = [...correlations, ...missing];
  if (rows.length === 0) return 'There is no correlation, and no second underlying to have one with.';
  return paragraphs(
    date && `Correlations on ${date}`,
    renderTable(CORRELATION_COLUMNS, rows.slice(0, MOST_PAIRS)),
    rows.length > MOST_PAIRS &&
      `These are the first ${MOST_PAIRS} pairs. Name an --underlying, or see them all with --json.`,
    missing.length > 0 && HOW_TO_SUPPLY_CORRELATIONS,
    (missing.length > 0 || correlations.some(({ origin }) => origin === 'history')) && describeHistoryRule(historyRule),
  );
}

export function currenciesText({ date, underlyings, curves, fxVols }: OperationOutput<'market.currencies'>): string {
  return paragraphs(
    date && `Currencies on ${date}`,
    underlyings.length > 0 && renderTable(UNDERLYING_CURRENCY_COLUMNS, underlyings),
    curves.length > 0 ? renderTable(CURVE_COLUMNS, curves.flatMap(curveRows)) : `No curve. ${HOW_TO_SUPPLY_CURVES}`,
    fxVols.length > 0 ? renderTable(FX_VOL_COLUMNS, fxVols.flatMap(fxVolRows)) : `No FX vols. ${HOW_TO_SUPPLY_FX_VOLS}`,
  );
}
