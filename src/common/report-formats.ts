/** By file extension. */
export const REPORT_FORMATS = {
  pdf: { label: 'PDF report', hint: 'For the risk committee' },
  xlsx: { label: 'Excel workbook', hint: 'Every trade, price, fit and alert' },
  csv: { label: 'CSV', hint: 'A row a trade' },
  json: { label: 'JSON', hint: 'For other programs' },
} as const;

export type ReportFormat = keyof typeof REPORT_FORMATS;

export const REPORT_FORMAT_IDS = Object.keys(REPORT_FORMATS) as ReportFormat[];
