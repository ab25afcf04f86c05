// Changes one thing in a profile's text, and leaves its comments and layout alone.
import { applyEdits, type JSONPath, modify } from 'jsonc-parser';
import type { LchanOverride, StreamOverride } from '../../correlator/options';
import { lchanEntryOf, streamEntryOf } from './entries';
import { parseProfile } from './parse-profile';
import { syntaxTreeOf, withoutMark } from './profile-text';
import { PROFILE_VERSION } from './schema';
import { pathAsWritten } from './spelling';

/** What a new profile starts from. It changes nothing. */
export const BLANK_PROFILE = `{
  "version": ${PROFILE_VERSION},

  // Another severity, or "off". For example "marker-missing": "off"
  "rules": {},

  // For example "lateMs": 60
  "tolerances": {},

  // Where a protocol is not found by itself. For example "gsmtap": [4730]
  "ports": {},

  // For example { "source": "192.0.2.10", "direction": "uplink", "packing": "octet-aligned" }
  "streams": [],

  // For example { "timeslot": 2, "rate": "half", "codecSet": [4.75, 7.4] }
  // or, for your own ciphered call, { "key": "A5/3:0123456789abcdef" }
  "lchans": []
}
`;

const STREAM_SELECTORS = ['ssrc', 'source', 'destination'] as const;
const LCHAN_SELECTORS = ['arfcn', 'trx', 'timeslot', 'subchannel'] as const;

/** `codecSet` is read as AMR unless `codec` says otherwise. Throws `ProfileError` if the text has an error. */
export function withStreamOverride(text: string, override: StreamOverride): string {
  const index = indexToAmend(parseProfile(text).streams, override, STREAM_SELECTORS);
  return withEntry(text, 'streams', index, streamEntryOf(override));
}

export function withLchanOverride(text: string, override: LchanOverride): string {
  const index = indexToAmend(parseProfile(text).lchans, override, LCHAN_SELECTORS);
  return withEntry(text, 'lchans', index, lchanEntryOf(override));
}

/** The last entry with the same selectors, unless a later one could overrule it; else -1. */
function indexToAmend<Override>(
  entries: readonly Override[],
  override: Override,
  selectors: readonly (keyof Override)[],
): number {
  const mayOverlap = (entry: Override): boolean =>
    selectors.every((name) => entry[name] === undefined || (override[name] ?? entry[name]) === entry[name]);
  const index = entries.findLastIndex(mayOverlap);
  return index >= 0 && selectors.every((name) => entries[index][name] === override[name]) ? index : -1;
}

function withEntry(text: string, list: string, index: number, entry: object): string {
  // To the library, index -1 means a new last item.
  if (index < 0) return withValue(editable(text), [list, -1], entry);
  return Object.entries(entry).reduce(
    (edited, [name, value]) => withValue(edited, [list, index, name], value),
    editable(text),
  );
}

function editable(profileText: string): string {
  const text = withoutMark(profileText);
  if (syntaxTreeOf(text)) return text;
  return `${text.trim()}\n${BLANK_PROFILE}`.trimStart();
}

function withValue(text: string, path: JSONPath, value: unknown): string {
  const written = pathAsWritten(syntaxTreeOf(text), path);
  return applyEdits(text, modify(text, written, value, { formattingOptions: { insertSpaces: true, tabSize: 2 } }));
}
