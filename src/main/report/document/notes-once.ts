import type { Block, ReportSection } from './blocks.ts';

/** That a table is cut short is true of that table alone, so it is said of each. */
const CUT_SHORT = /[^.]*the workbook has them all\./;

/** A PDF is read from the front, so a note that an earlier table, chart or line of small print gave is dropped. */
export function withNotesOnce(sections: readonly ReportSection[]): ReportSection[] {
  const given = new Set<string>();
  const once = (note: string): string => {
    if (given.has(note)) return note.match(CUT_SHORT)?.[0].trim() ?? '';
    given.add(note);
    return note;
  };
  const pruned = (block: Block): Block[] => {
    if (block.kind === 'side-by-side') return [{ ...block, blocks: block.blocks.flatMap(pruned) }];
    if ('note' in block && block.note) {
      const note = once(block.note);
      return [note === block.note ? block : { ...block, note }];
    }
    if (block.kind !== 'paragraph' || !block.muted) return [block];
    const text = once(block.text);
    return text ? [{ ...block, text }] : [];
  };
  return sections.map((section) => ({ ...section, blocks: section.blocks.flatMap(pruned) }));
}
