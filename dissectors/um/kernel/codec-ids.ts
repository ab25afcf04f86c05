import type { CodecName } from '../../codec';
import { CodecId } from './exchange';

/** By `CodecId`. A channel whose codec is unknown is read as AMR. */
export const CODEC_NAMES: readonly CodecName[] = ['AMR', 'AMR', 'GSM-EFR', 'GSM-FR', 'GSM-HR'];

/** `Unknown` also for a codec that the kernel does not decode. */
export function codecIdOf(name: CodecName | null | undefined): CodecId {
  return name ? Math.max(CodecId.Unknown, CODEC_NAMES.lastIndexOf(name)) : CodecId.Unknown;
}
