import { ALERT_LABELS, VERDICTS } from '../../../../presentation/risk-glossary.ts';
import { type FigureLine, figuresOf, priceFormatFor } from '../../../../presentation/trade-figures.ts';
import { renderTable } from '../output/terminal.ts';
import type { TradeView } from './run-json.ts';
import { figure } from './run-text.ts';

export function tradeText(trade: TradeView): string {
  const { id, description, underlying, verdict, message, notes, alerts } = trade;
  const heading = `${id}: ${description}${underlying && ` on ${underlying}`}. ${VERDICTS[verdict ?? 'unmarked'].label}.`;
  const figures = figuresOf(trade).map(({ title, lines }) =>
    renderTable<FigureLine>([{ title, cell: ({ label }) => `  ${label}` }, figure('', ({ text }) => text)], lines),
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
  const price = priceFormatFor(valuation.high);
  return renderTable<TradeView['cells'][number]>(
    [
      { title: 'Cell', cell: ({ label }) => label },
      figure('Price', ({ value }) => price(value)),
      figure('Error', ({ standardError }) => price(standardError)),
      { title: '', cell: ({ reason }) => (reason ? `Left out. ${reason}` : '') },
    ],
    cells,
  );
}
