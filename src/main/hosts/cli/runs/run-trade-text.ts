import { decimalsFor } from '../../../../common/format.ts';
import { ALERT_LABELS, VERDICTS } from '../../../../presentation/risk-glossary.ts';
import type { TradeView } from '../../../../presentation/run-views.ts';
import { numberColumn, textColumn } from '../../../../presentation/tables/column.ts';
import { type FigureLine, figuresOf } from '../../../../presentation/trade-figures.ts';
import { renderTable } from '../output/terminal.ts';

export function tradeText(trade: TradeView): string {
  const { id, description, underlying, verdict, message, notes, alerts } = trade;
  const heading = `${id}: ${description}${underlying && ` on ${underlying}`}. ${VERDICTS[verdict ?? 'unmarked'].label}.`;
  const figures = figuresOf(trade).map(({ title, lines }) =>
    renderTable<FigureLine>(
      [{ title, cell: ({ label }) => `  ${label}` }, numberColumn('', ({ text }) => text)],
      lines,
    ),
  );
  const remarks = [
    ...(trade.valuation && message ? [message] : []),
    ...notes.filter(({ severity }) => severity === 'info').map((note) => note.message),
    ...alerts.map((alert) => `${ALERT_LABELS[alert.kind]}: ${alert.message}`),
  ];
  return [heading, ...figures, cellTable(trade), remarks.join('\n')].filter(Boolean).join('\n\n');
}

function cellTable({ cells, valuation }: TradeView): string {
  if (!valuation) return '';
  const decimals = decimalsFor(valuation.high);
  return renderTable<TradeView['cells'][number]>(
    [
      textColumn('Cell', ({ label }) => label),
      numberColumn('Price', (cell) => cell.value, decimals),
      numberColumn('Error', (cell) => cell.standardError, decimals),
      textColumn('', ({ reason }) => (reason ? `Left out. ${reason}` : '')),
    ],
    cells,
  );
}
