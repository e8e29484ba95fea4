import type { StyledValue, Tone } from './blocks.ts';

export const INK = '#1b2430';
export const MUTED = '#626d7b';
export const RULE = '#d9dee6';
export const WASH = '#f3f5f8';
export const ACCENT = '#1d4476';

export const TONE_INKS: Record<NonNullable<StyledValue['tone']>, string> = {
  neutral: INK,
  muted: '#7d8794',
  good: '#19683a',
  warning: '#925c00',
  bad: '#ad1f24',
};

export const TONE_WASHES: Record<Tone, string> = {
  neutral: WASH,
  good: '#ebf5ee',
  warning: '#fdf4e0',
  bad: '#fbecec',
};
