export const isNodeRecent: boolean;
export const NODE_MISSING: string;
export function packagedNode(platform?: string, arch?: string): { name: string; folder: string; binary: string } | null;
