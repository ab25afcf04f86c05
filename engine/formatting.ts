import { addSeconds, type Timestamp } from '../capture/timestamp';
import type { Finding } from '../correlator/model';
import type { CodecName } from '../dissectors/codec';
import { codecOf, USUAL_CODEC } from '../dissectors/known-codecs';
import { hex } from '../dissectors/number-text';
import type { FindingReport } from './report/schema';

const MOST_NAMED = 10;

export function ssrcText(ssrc: number): string {
  return hex(ssrc, 8);
}

/** What people call a finding by, in every report and in `export --finding`. */
export function findingNumber({ id }: Pick<Finding, 'id'>): number {
  return id + 1;
}

/** "speech-gap (1 on air)". */
export function consequenceText({ rule, tap, count, onOtherLeg }: FindingReport['consequences'][number]): string {
  const place = tap === 'cross' ? 'the way through the BTS' : tap;
  return `${rule} (${count} on ${onOtherLeg ? 'the other leg' : place})`;
}

/** Frame types as kbit/s. */
export function bitRatesOf(frameTypes: readonly number[], codec: CodecName = USUAL_CODEC.name): number[] {
  return frameTypes.map((frameType) => Number(codecOf(codec).modeNames[frameType]));
}

/** To the microsecond, which spares JSON the noise of binary fractions. */
export function roundedSeconds(seconds: number): number {
  return Math.round(seconds * 1e6) / 1e6;
}

export function isoTimeOf({ seconds, nanoseconds }: Timestamp): string {
  return new Date(seconds * 1000 + nanoseconds / 1e6).toJSON();
}

/** In ISO 8601; null if the capture has no clock. */
export function clockTimeOf(epoch: Timestamp, time: number): string | null {
  return epoch.seconds === 0 ? null : isoTimeOf(addSeconds(epoch, time));
}

/** The first few names, for a message. */
export function someOf(names: readonly string[]): string {
  return (names.slice(0, MOST_NAMED).join(', ') || 'none') + (names.length > MOST_NAMED ? ' and more' : '');
}

/** Breaks at spaces; a word that is too long stays whole. */
export function wrapped(text: string, columns: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const line = lines.at(-1);
    const fits = line !== undefined && line.length + 1 + word.length <= columns;
    if (fits) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
