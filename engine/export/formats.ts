import type { Repeat } from '../ladder/types';
import type { ScopeRequest } from './scope';

/** By file extension. */
export const FORMATS = {
  html: {
    title: 'Report',
    holds: 'Verdict, causes, findings, timelines, ladders and statistics.',
  },
  pcapng: { title: 'Capture', holds: 'The packets, with each finding as a packet comment.' },
  csv: { title: 'Table', holds: 'One row for each occurrence of a finding.' },
  svg: { title: 'Ladder', holds: 'The message sequence chart as a picture.' },
  msc: { title: 'Ladder source', holds: 'The message sequence chart as mscgen text.' },
  wav: { title: 'Sound', holds: 'One track, decoded, with comfort noise in its pauses.' },
  amr: { title: 'AMR frames', holds: 'One track of AMR or EFR in the AMR storage format.' },
} as const;

export type Format = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as Format[];

export interface ExportRequest extends ScopeRequest {
  readonly format: Format;
  /** The folds of a ladder that the user has opened. */
  readonly unfolded?: readonly Repeat[];
  /** The report and the table mask subscribers' identities unless this is set. */
  readonly showsIdentities?: boolean;
}

export function isSound(format: Format): boolean {
  return format === 'wav' || format === 'amr';
}

export function isLadder(format: Format): boolean {
  return format === 'svg' || format === 'msc';
}
