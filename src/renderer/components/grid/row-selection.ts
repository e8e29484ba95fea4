export const MANY_ROWS = { mode: 'multiRow', enableClickSelection: true, selectAll: 'filtered' } as const;
export const CHECKBOX_COLUMN = { width: 32, minWidth: 32, pinned: 'left' } as const;
