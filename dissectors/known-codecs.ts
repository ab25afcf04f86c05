import { NARROWBAND, WIDEBAND } from './amr/modes';
import { ENHANCED, FULL_RATE, HALF_RATE } from './classic/codecs';
import type { Codec, CodecName } from './codec';

const CODECS: Readonly<Record<CodecName, Codec>> = {
  AMR: NARROWBAND,
  'AMR-WB': WIDEBAND,
  'GSM-FR': FULL_RATE,
  'GSM-EFR': ENHANCED,
  'GSM-HR': HALF_RATE,
};

export const KNOWN_CODECS: readonly Codec[] = Object.values(CODECS);

/** What a channel is taken to carry until signalling or a frame tells. */
export const USUAL_CODEC: Codec = NARROWBAND;

export function codecOf(name: CodecName): Codec {
  return CODECS[name];
}

/** The format is that of a known codec, so its streams are read frame by frame and judged. */
export function isJudged<Format extends { readonly codec: string }>(
  format: Format,
): format is Format & { readonly codec: CodecName } {
  return Object.hasOwn(CODECS, format.codec);
}
