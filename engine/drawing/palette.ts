import { FrameKind } from '../../dissectors/frame';

/** For files and paper. Names and values are those of the window's light theme. */
export const PAPER = {
  surface: '#ffffff',
  'surface-sunken': '#f6f7f9',
  border: '#e2e4e9',
  'border-strong': '#c9cdd6',
  text: '#1b1e25',
  'text-muted': '#525967',
  'text-faint': '#707786',
  accent: '#3563e0',
  error: '#d62f3c',
  warning: '#b87400',
  info: '#66789c',
  ok: '#1c8a4f',
  'kind-speech': '#7ba2f2',
  'kind-sid-first': '#8b5fe6',
  'kind-sid-update': '#119c92',
  'kind-onset': '#3b9c35',
  'kind-facch': '#d566ab',
  'kind-bad': '#cf6f32',
  'kind-filler': '#a3a9b6',
};

export type Colour = keyof typeof PAPER;
export type Palette = Readonly<Record<Colour, string>>;

/** Follows the window's theme. */
export const THEMED = Object.fromEntries(Object.keys(PAPER).map((name) => [name, `var(--${name})`])) as Palette;

export const PAPER_FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";

const KIND_COLOURS: Partial<Record<FrameKind, Colour>> = {
  [FrameKind.Speech]: 'kind-speech',
  [FrameKind.SpeechBad]: 'kind-bad',
  [FrameKind.SidBad]: 'kind-bad',
  [FrameKind.SidFirst]: 'kind-sid-first',
  [FrameKind.SidFirstP1]: 'kind-sid-first',
  [FrameKind.SidFirstP2]: 'kind-sid-first',
  [FrameKind.SidUpdate]: 'kind-sid-update',
  [FrameKind.Sid]: 'kind-sid-update',
  [FrameKind.SidInvalid]: 'kind-sid-first',
  [FrameKind.Facch]: 'kind-facch',
  [FrameKind.Ratscch]: 'kind-facch',
  [FrameKind.Filler]: 'kind-filler',
};

export function colourOf(kind: FrameKind): Colour {
  return KIND_COLOURS[kind] ?? 'text-faint';
}
