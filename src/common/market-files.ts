/** Which of a folder's files are taken for market data. A file named on its own is always tried. */
export function isTableFileName(name: string): boolean {
  return /\.(?:csv|tsv|txt|dat|tab|prn|xlsx|xlsm)$/i.test(name) && !/^(?:\.|~\$|readme|licen[cs]e)/i.test(name);
}

export function isOldWorkbookName(name: string): boolean {
  return /\.xls$/i.test(name);
}

export const OLD_WORKBOOK_ADVICE =
  'In Excel, choose File > Save As > Excel Workbook (.xlsx) or CSV, with no password, and import that file.';

/** One row of each kind of series that an import can bring. */
export const SERIES_LABELS = {
  curves: 'rate curve',
  closes: 'closing level',
  holidays: 'holiday',
  'index-closes': 'volatility-index level',
};

/** Of each kind of record: what a subject's records are called, and one row of them. */
export const RECORD_WORDS = {
  dividends: { name: 'dividends', row: 'dividend' },
  correlations: { name: 'correlations', row: 'correlation' },
  'currency-curves': { name: 'rate curves', row: 'rate curve' },
  'fx-vols': { name: 'FX vols', row: 'FX vol curve' },
};
