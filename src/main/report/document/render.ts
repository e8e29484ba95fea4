import type { ReportDocument } from './blocks.ts';

export interface DocumentRequest {
  document: ReportDocument;
  format: 'pdf' | 'xlsx';
}

/** The writers load at first use, so that a worker that never reports does not pay for them. */
export async function renderDocument({ document, format }: DocumentRequest): Promise<Uint8Array> {
  if (format === 'pdf') return (await import('./pdf.ts')).writePdf(document);
  return (await import('./xlsx.ts')).writeWorkbook(document);
}
