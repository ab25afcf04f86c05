import { protectedPart } from '../../dissectors/fingerprint';
import { FrameKind } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { Pairing } from '../align/pairing';
import { EntryFlag } from '../track';

/** Half a second each way, in which a link that fades shows a bit error. */
const CLEAN_ENTRIES = 25;

/**
 * How two paired frames of one kind differ, or null. A damaged frame passes its 6-bit CRC once in 64, and two
 * decoders need not agree on it, so only what the air delivered cleanly is compared.
 */
export function differenceOf(
  { upstream, downstream }: Pairing,
  source: number,
  index: number,
  hearsAsBts: boolean,
): string | null {
  const from = upstream.fingerprints[source];
  const to = downstream.fingerprints[index];
  if (from === to || from === 0 || to === 0) return null;
  const [radio, entry] = upstream.tap === 'rtp' ? [downstream, index] : [upstream, source];
  if (radio.has(entry, EntryFlag.Weak)) return null;
  if (upstream.kinds[source] === FrameKind.SidUpdate) return 'other comfort-noise bits';
  if (!radio.has(entry, EntryFlag.Flawless)) return null;
  if (upstream.kinds[source] === FrameKind.Sid) return 'other comfort-noise bits';

  const { modeNames } = codecOf(upstream.codec);
  const [fromMode, toMode] = [upstream.modes[source], downstream.modes[index]];
  if (fromMode !== toMode) return `mode ${modeNames[toMode]} instead of ${modeNames[fromMode]}`;
  if (protectedPart(from) !== protectedPart(to)) return 'other CRC-protected bits';
  // Errors in the uncoded bits of half rate cannot be counted, so the frames around must be flawless too.
  const around = radio.flags.subarray(
    Math.max(0, entry - CLEAN_ENTRIES),
    Math.min(radio.length, entry + CLEAN_ENTRIES + 1),
  );
  const isClean = around.every((flags) => (flags & EntryFlag.Flawless) !== 0);
  return hearsAsBts && isClean ? 'other unprotected bits' : null;
}
