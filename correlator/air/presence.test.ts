import { expect, test } from 'vitest';
import { FrameKind, NO_MODE, PERIOD_SECONDS } from '../../dissectors/frame';
import { EntryFlag } from '../track';
import { settlePresence } from './presence';
import { RadioRecording } from './radio-recording';

const SACCH_PERIODS = 6;

test.each([
  ['between two SACCH bursts', 9],
  ['just before a SACCH burst that is heard', 12],
])('a period that held the end of a decoded frame has faded, and is not idle: %s', (_where, faded) => {
  const place = { carrier: { source: 'gsmtap' }, timeslot: 3, subchannel: 0, rate: 'half', uplink: true };
  const recording = new RadioRecording('air', place, null, 0, false);
  for (let period = 0; period <= 24; period++) {
    const [kind, mode] = period === faded ? [FrameKind.Idle, NO_MODE] : [FrameKind.Speech, 2];
    const flags = period % SACCH_PERIODS === 0 ? EntryFlag.SacchHeard : 0;
    recording.append(period, period * PERIOD_SECONDS, kind, mode, flags, period + 1);
  }
  settlePresence(recording);
  const around = [-1, 0, 1].map((step) => recording.track.kindAt(faded + step));
  expect(around).toEqual([FrameKind.Speech, FrameKind.SpeechBad, FrameKind.Speech]);
});
