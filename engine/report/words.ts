import { type AmrCodec, traitsOf } from '../../dissectors/amr/modes';

export function ssrcText(ssrc: number): string {
  return `0x${ssrc.toString(16).padStart(8, '0')}`;
}

/** Frame types as kbit/s. */
export function bitRatesOf(frameTypes: readonly number[], codec: AmrCodec = 'AMR'): number[] {
  return frameTypes.map((frameType) => Number(traitsOf(codec).modeNames[frameType]));
}

/** To the microsecond, which spares JSON the noise of binary fractions. */
export function roundedSeconds(seconds: number): number {
  return Math.round(seconds * 1e6) / 1e6;
}
