import { decimalsFor } from '../../../../common/format.ts';
import { standingReason } from '../../../../presentation/basis-words.ts';
import type { ReserveMethod } from '../../../../presentation/reserve-lines.ts';
import { ALERT_LABELS, VERDICTS } from '../../../../presentation/risk-glossary.ts';
import type { TradeView } from '../../../../presentation/run-views.ts';
import { cellPriceColumns } from '../../../../presentation/tables/cell-prices.ts';
import { numberColumn, textColumn } from '../../../../presentation/tables/column.ts';
import {
  type FigureGroup,
  type FigureLine,
  figuresOf,
  JUSTIFICATIONS_TITLE,
  justificationsOf,
  SPREAD_TITLE,
  spreadLines,
} from '../../../../presentation/trade-figures.ts';
import { renderTable, wrapped } from '../output/terminal.ts';

export function tradeText(trade: TradeView, method: ReserveMethod): string {
  const { id, description, underlying, verdict, message, notes, alerts } = trade;
  const heading = `${id}: ${description}${underlying && ` on ${underlying}`}. ${VERDICTS[verdict ?? 'unmarked'].label}.`;
  const figures = [justificationText(trade), spreadText(trade), ...figuresOf(trade, method).map(figureText)];
  const remarks = [
    ...(trade.valuation && message ? [message] : []),
    ...notes.filter(({ severity }) => severity === 'info').map((note) => note.message),
    ...alerts.map((alert) => `${ALERT_LABELS[alert.kind]}: ${alert.message}`),
  ];
  return [heading, ...figures, cellTable(trade), remarks.join('\n')].filter(Boolean).join('\n\n');
}

export function figureText({ title, lines }: FigureGroup): string {
  if (lines.length === 0) return '';
  return renderTable<FigureLine>(
    [{ title, cell: ({ label }) => `  ${label}` }, numberColumn('', ({ text }) => text)],
    lines,
  );
}

export function spreadText(trade: TradeView): string {
  return figureText({ title: SPREAD_TITLE, lines: spreadLines(trade) });
}

export function justificationText(trade: TradeView): string {
  const sentences = justificationsOf(trade).map((sentence) => wrapped(sentence, '  '));
  return sentences.length > 0 ? [JUSTIFICATIONS_TITLE, ...sentences].join('\n') : '';
}

function cellTable({ cells, valuation }: TradeView): string {
  if (!valuation) return '';
  const decimals = decimalsFor(valuation.high);
  return renderTable<TradeView['cells'][number]>(
    [textColumn('Cell', ({ label }) => label), ...cellPriceColumns(cells, decimals), textColumn('', standingReason)],
    cells,
  );
}
