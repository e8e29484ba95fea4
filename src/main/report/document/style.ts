import type { StyledValue, Tone } from '../../../presentation/tables/column.ts';

export const INK = '#1b2430';
export const MUTED = '#626d7b';
export const RULE = '#d9dee6';
export const WASH = '#f3f5f8';
export const ACCENT = '#1d4476';

export const TONE_INKS: Record<NonNullable<StyledValue['tone']>, string> = {
  neutral: INK,
  info: INK,
  muted: '#7d8794',
  good: '#19683a',
  warning: '#925c00',
  bad: '#ad1f24',
};

export const TONE_WASHES: Record<Tone, string> = {
  neutral: WASH,
  info: WASH,
  good: '#ebf5ee',
  warning: '#fdf4e0',
  bad: '#fbecec',
};

const SHADES = {
  below: ['#eef4fb', '#dbe8f6', '#c3d9f0', '#a9c8e9'],
  above: ['#fdf4e6', '#fbe7c8', '#f7d7a3', '#f2c57c'],
};

/** The faintest shades stay white. */
export function shadeColor(shade: number): string | undefined {
  const colors = shade < 0 ? SHADES.below : SHADES.above;
  return colors[Math.round(colors.length * Math.abs(shade)) - 1];
}
