import { computed } from '@preact/signals';
import { theme } from '../state/view';

const VARIABLES = {
  surface: '--surface',
  sunken: '--surface-sunken',
  border: '--border',
  borderStrong: '--border-strong',
  grid: '--grid',
  text: '--text',
  muted: '--text-muted',
  faint: '--text-faint',
  accent: '--accent',
  onAccent: '--on-accent',
  error: '--error',
  warning: '--warning',
  info: '--info',
  speech: '--kind-speech',
  sidFirst: '--kind-sid-first',
  sidUpdate: '--kind-sid-update',
  onset: '--kind-onset',
  facch: '--kind-facch',
  bad: '--kind-bad',
  filler: '--kind-filler',
  onSpeech: '--on-speech',
  onKind: '--on-kind',
  font: '--font-ui',
};

export type Colour = Exclude<keyof typeof VARIABLES, 'font'>;
export type Palette = Record<keyof typeof VARIABLES, string>;

const palettes = new Map<string, Palette>();

function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  const entries = Object.entries(VARIABLES).map(([name, variable]) => [name, style.getPropertyValue(variable)]);
  return Object.fromEntries(entries) as Palette;
}

/** The theme's variables, for drawing on a canvas. */
export const palette = computed(() => {
  const current = palettes.get(theme.value) ?? readPalette();
  palettes.set(theme.value, current);
  return current;
});
