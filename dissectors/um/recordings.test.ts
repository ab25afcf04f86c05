// Bursts that were coded by libosmocoding, by osmo-bts-trx and by the lab's mobile, against what is known to be in them.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { memorySource } from '../../capture/memory-source';
import { readCapture } from '../../capture/read-capture';
import { Dissector } from '../dissector';
import { TimeslotReceiver } from './receiver';
import { transcriptOf } from './testing/receive';

/** Counts the frames of one channel, leaving out inhibited SIDs. The receiver learns what the capture's RSL says. */
async function countFrames(file, timeslot, subchannel, uplink) {
  const counts = {};
  const receiver = new TimeslotReceiver(timeslot, uplink, {
    period(period) {
      if (period.subchannel !== subchannel) return;
      for (const word of transcriptOf([period]).split('+')) counts[word] = (counts[word] ?? 0) + 1;
    },
  });
  const listeners = {
    burst(burst) {
      if (burst.timeslot === timeslot && burst.uplink === uplink) receiver.push(burst, burst.frameNumber);
    },
    rsl({ type, lchan, multiRate, cipher = null }) {
      if (type !== 'activate' || lchan.timeslot !== timeslot) return;
      receiver.configure(lchan.subchannel, { rate: lchan.rate, multiRate, cipher });
    },
  };
  const sink = new Proxy(listeners, { get: (target, name) => target[name] ?? (() => {}) });
  const dissector = new Dissector(sink, { gsmtap: [], trxd: [], rsl: [], osmux: [] });
  const source = memorySource(file, readFileSync(new URL(`../../samples/${file}.pcap.gz`, import.meta.url)));
  await readCapture([source], { packet: (packet) => dissector.dissect(packet), dropped() {} }, { keepPackets: false });
  receiver.finish();
  return counts;
}

const halfRate = (onset, speech, firsts, updates, firstInhibits, updateInhibits) => ({
  onset,
  speech,
  sid_first_p1: firsts,
  sid_first_p2: firsts,
  sid_update: updates,
  sid_first_inh: firstInhibits,
  sid_update_inh: updateInhibits,
});

it.each([
  ['bursts-afs-clean', 2, 0, true, { onset: 8, speech: 375, sid_first: 8, sid_update: 51 }],
  ['bursts-ahs-faults', 6, 0, true, { ...halfRate(6, 335, 7, 53, 2, 1), absent: 1, unused: 1 }],
  ['bursts-ahs-faults', 6, 1, true, halfRate(6, 260, 7, 59, 3, 1)],
  ['ciphered', 1, 0, true, { onset: 4, speech: 264, sid_first: 4, sid_update: 32 }],
  ['ciphered', 1, 0, false, { speech: 226 }],
  ['ciphered', 2, 0, false, { speech: 189 }],
  ['ciphered', 3, 0, true, halfRate(4, 177, 5, 39, 2, 1)],
  ['ciphered', 3, 1, false, { speech: 154 }],
])('%s, timeslot %i, sub-channel %i, uplink %s', async (file, timeslot, subchannel, uplink, expected) => {
  const counts = await countFrames(file, timeslot, subchannel, uplink);
  expect(counts).toMatchObject(expected);
  expect(counts.speech_bad).toBeUndefined();
});
