import { expect, test } from 'vitest';
import { setBit } from '../bytes';
import { KIND_NAMES } from '../frame';
import { type ClassicCodec, ENHANCED, FULL_RATE, HALF_RATE } from './codecs';
import { ClassicPayload } from './payload';

const FR = `d5${'a7'.repeat(32)}`;
const FR_SID = `d5a7a7a7a7${'00'.repeat(28)}`;
const EFR = `c5${'a0'.repeat(30)}`;
const EFR_SID = `c5a0a0a0a0${'ff'.repeat(26)}`;
const HR = 'a1'.repeat(14);
const HR_SID = `a1a1a1a1${'ff'.repeat(10)}`;

function read(codec: ClassicCodec, hex: string) {
  const payload = new ClassicPayload();
  const bytes = Buffer.from(`ffff${hex}`, 'hex');
  if (!payload.parse(codec, bytes, 2, bytes.length)) return null;
  return [payload.format, ...[...payload.kinds.subarray(0, payload.frameCount)].map((kind) => KIND_NAMES[kind])].join(
    ' ',
  );
}

test.each([
  ['RFC 3551 speech', FULL_RATE, FR],
  ['RFC 3551 speech sid', FULL_RATE, FR + FR_SID],
  ['RFC 3551 speech_bad', FULL_RATE, `d0${'00'.repeat(32)}`],
  ['RFC 3551 sid', ENHANCED, EFR_SID],
  ['TW-TS-001 speech', ENHANCED, `e9${EFR}`],
  ['TW-TS-001 speech_bad', FULL_RATE, `e2${FR}`],
  ['TW-TS-001 sid_invalid', FULL_RATE, `e2${FR_SID}`],
  ['TW-TS-001 no_data', FULL_RATE, 'e6'],
  ['TS 101 318 speech', HALF_RATE, HR],
  ['TS 101 318 sid', HALF_RATE, HR_SID],
  ['RFC 5993 sid', HALF_RATE, `20${HR_SID}`],
  ['RFC 5993 sid', HALF_RATE, `00${HR_SID}`],
  ['RFC 5993 speech no_data sid', HALF_RATE, `80f020${HR}${HR_SID}`],
  ['TW-TS-002 sid_invalid', HALF_RATE, `14${HR_SID}`],
  ['TW-TS-002 sid_invalid', HALF_RATE, '10'],
  ['TW-TS-002 speech_bad', HALF_RATE, `60${HR}`],
  ['TW-TS-002 no_data', HALF_RATE, '79'],
  [null, FULL_RATE, EFR],
  [null, FULL_RATE, `c${FR.slice(1)}`],
  [null, FULL_RATE, `e6${FR}`],
  [null, HALF_RATE, `30${HR}`],
  [null, HALF_RATE, '80'],
  [null, HALF_RATE, `00${HR}00`],
])('reads %s (%#)', (expected, codec, hex) => {
  expect(read(codec, hex)).toBe(expected);
});

test.each([
  [FULL_RATE, FR_SID, 95, { 1: 'sid', 2: 'sid_invalid', 15: 'sid_invalid', 16: 'speech' }],
  [ENHANCED, EFR_SID, 95, { 1: 'sid', 2: 'sid_invalid', 15: 'sid_invalid', 16: 'speech' }],
  [HALF_RATE, HR_SID, 79, { 2: 'sid', 3: 'sid_invalid', 10: 'sid_invalid', 11: 'speech' }],
])('tells a SID by the wrong bits of its code word (%#)', (codec, hex, length, kinds) => {
  const [{ codeWordPositions, sidBit }] = codec.layouts;
  expect(codeWordPositions).toHaveLength(length);
  for (const [errors, kind] of Object.entries(kinds)) {
    const frame = Buffer.from(hex, 'hex');
    for (const position of codeWordPositions.slice(5, 5 + Number(errors))) setBit(frame, position, 1 - sidBit);
    expect(KIND_NAMES[codec.kindOf(frame, 0)]).toBe(kind);
  }
});
