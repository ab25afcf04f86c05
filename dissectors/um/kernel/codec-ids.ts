import type { CodecName } from '../../codec';
import { CodecId } from './exchange';

/** In the order of `CodecId`, from `Amr` on. */
const NAMES: readonly CodecName[] = ['AMR', 'GSM-EFR', 'GSM-FR', 'GSM-HR'];

export function codecNameOf(id: CodecId): CodecName {
  return NAMES[id - CodecId.Amr];
}

/** `Unknown` also for a codec that the kernel does not decode. */
export function codecIdOf(name: CodecName | null | undefined): CodecId {
  return name && NAMES.includes(name) ? CodecId.Amr + NAMES.indexOf(name) : CodecId.Unknown;
}
