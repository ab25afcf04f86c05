// Overrides as a profile writes them, which is for people, and as the analysis takes them.
import type { LchanOverride, StreamOverride } from '../../correlator/options';
import { NARROWBAND, WIDEBAND } from '../../dissectors/amr/modes';
import { bitRatesOf, ssrcText } from '../formatting';
import { keyText, parseKey } from './key';

export interface StreamEntry extends Omit<StreamOverride, 'ssrc'> {
  readonly ssrc?: number | string;
}

export interface LchanEntry extends Omit<LchanOverride, 'cipher'> {
  readonly key?: string;
}

export function streamOverrideOf({ ssrc, source, destination, codecSet, ...rest }: StreamEntry): StreamOverride {
  return withoutUndefined({
    ssrc: ssrc === undefined ? undefined : Number(ssrc),
    source: source?.toLowerCase(),
    destination: destination?.toLowerCase(),
    ...rest,
    codecSet: codecSet && frameTypesOf(codecSet),
  });
}

export function lchanOverrideOf({ key, codecSet, ...rest }: LchanEntry): LchanOverride {
  const cipher = key === undefined ? undefined : (parseKey(key) ?? undefined);
  return withoutUndefined({ ...rest, codecSet: codecSet && frameTypesOf(codecSet), cipher });
}

export function streamEntryOf({ ssrc, codecSet, ...rest }: StreamOverride): StreamEntry {
  return withoutUndefined({
    ssrc: ssrc === undefined ? undefined : ssrcText(ssrc),
    ...rest,
    codecSet: codecSet && bitRatesOf(codecSet, rest.codec),
  });
}

export function lchanEntryOf({ cipher, codecSet, ...rest }: LchanOverride): LchanEntry {
  return withoutUndefined({ ...rest, codecSet: codecSet && bitRatesOf(codecSet), key: cipher && keyText(cipher) });
}

/** No bit rate belongs to both codecs. */
function frameTypesOf(bitRates: readonly number[]): number[] {
  const frameTypes = bitRates.map((rate) =>
    Math.max(NARROWBAND.modeNames.indexOf(String(rate)), WIDEBAND.modeNames.indexOf(String(rate))),
  );
  return [...new Set(frameTypes)].sort((first, second) => first - second);
}

/** A member that is there but undefined would undo an earlier override. */
function withoutUndefined<Entry extends object>(entry: Entry): Entry {
  return Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== undefined)) as Entry;
}
