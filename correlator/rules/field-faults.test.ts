// Faults that people have met, and the oddities that are none.
import { describe, expect, test } from 'vitest';
import type { CallScript } from '../../samples/builder/call';
import { renumber, rewrite, shiftTimestamps, withhold } from '../../samples/builder/faults';
import { packPayload, type PlannedPacket } from '../../samples/builder/rtp';
import { alarmsOf, analyseCalls, findingsOf } from '../testing/analyse';

// SID_FIRST at 30, 110 and 185; speech again at 80 and 155.
const SCRIPT = 'talk 30, pause 50, talk 30, pause 45, talk 30, pause 14';
const SID = 8;
const STI_BIT = 0x10;

const isSid = (packet: PlannedPacket) => packet.frames[0].frameType === SID;
const isSidFirst = (packet: PlannedPacket) => isSid(packet) && !(packet.frames[0].bits[4] & STI_BIT);

describe.each([
  ['with bursts and RSL', ['rsl', 'trxd', 'rtp']],
  ['with RSL', ['rsl', 'rtp']],
  ['in RTP alone', ['rtp']],
] as const)('%s', (_, sources) => {
  const call = (uplinkRtp, more: Partial<CallScript> = {}): CallScript => ({
    rate: 'full',
    uplink: SCRIPT,
    sources,
    faults: { uplinkRtp },
    ...more,
  });

  test('a half-rate SID_FIRST without CMR and ToC is malformed, once, and the packing stays', async () => {
    const strip = (packets: PlannedPacket[]) =>
      packets.filter(isSidFirst).forEach((packet) => (packet.payload = packet.frames[0].bits));
    const { findings, streams } = await analyseCalls(call(strip, { rate: 'half' }));
    expect(findings.map(({ rule }) => rule)).toEqual(['rtp-payload-malformed']);
    expect(findings[0].message).toContain('without its CMR and ToC');
    expect(streams[0].packing).toBe('octet-aligned');
  });

  test('a timestamp that moves by 160 a packet across pauses is one rtp-timestamp with the drift', async () => {
    const { findings } = await analyseCalls(
      call((packets) => packets.forEach((packet) => (packet.timestamp = packet.sequence * 160))),
    );
    expect(findings.map(({ rule }) => rule)).toEqual(['rtp-timestamp']);
    expect(findings[0].message).toContain('falls 860 ms behind');
  });

  test('a timestamp that moves by 160 across a pause without any SID is one rtp-timestamp', async () => {
    const skipPause = (packets: PlannedPacket[]) => {
      withhold(30, 33, 41, 49, 57, 65, 73)(packets);
      shiftTimestamps(80, -50 * 160)(packets);
    };
    const { findings } = await analyseCalls(call(skipPause));
    expect(findings.map(({ rule }) => rule)).toEqual(['rtp-timestamp']);
    expect(findings[0].message).toContain('1000 ms');
  });

  test('a timestamp that jumps at ONSET though no time passed is neither cadence nor loss', async () => {
    const { findings, streams } = await analyseCalls(call(shiftTimestamps(80, 50 * 160)));
    expect(findings.map(({ rule }) => rule)).toEqual(['rtp-timestamp']);
    expect(findings[0].message).toContain('1000 ms');
    expect(streams[0].lost).toBe(0);
  });

  test.each(['full', 'half'] as const)('an ONSET just where a SID was due is nothing on %s rate', async (rate) => {
    const uplink = 'talk 20, pause 3, talk 20, pause 11, talk 20, pause 19, talk 5, pause 6';
    expect(findingsOf(await analyseCalls(call(undefined, { rate, uplink })))).toEqual([]);
  });

  test.each(['full', 'half'] as const)('several FACCH in a row during silence are nothing on %s rate', async (rate) => {
    const uplink = 'talk 20, pause 9, facch, facch, facch, pause 6, facch, pause 30, talk 20, pause 6';
    const analysis = await analyseCalls(call(undefined, { rate, uplink }));
    // RTP alone cannot tell the SID_FIRST after a FACCH from a repeated one, and says so in a note.
    expect(findingsOf(analysis)).toEqual(sources.length === 1 ? ['sid-first-repeated info unknown rtp'] : []);
  });

  test.each([
    ['empty payloads', new Uint8Array(0)],
    [
      'NO_DATA packets',
      packPayload({ cmr: 15, frames: [{ frameType: 15, good: true, bits: new Uint8Array(0) }] }, 'octet-aligned'),
    ],
  ])('%s every 20 ms through pauses are no frames, and legal', async (_, payload) => {
    const streamOn = (packets: PlannedPacket[]) => {
      const sent = new Set(packets.map(({ period }) => period));
      for (let period = 0; period < 190; period++) {
        if (!sent.has(period)) packets.push({ ...packets[1], period, timestamp: period * 160, payload });
      }
      renumber(packets);
    };
    const analysis = await analyseCalls(call(streamOn));
    expect(findingsOf(analysis)).toEqual([]);
    expect(analysis.streams[0].counts).toMatchObject({ speech: 90, sid_first: 3, sid_update: 14 });
  });

  test.each([0, STI_BIT])('every SID with the same STI (%i) is one finding that points at the bit', async (sti) => {
    const force = (packets: PlannedPacket[]) =>
      packets.filter(isSid).forEach(({ frames: [{ bits }] }) => (bits[4] = (bits[4] & ~STI_BIT) | sti));
    const { findings } = await analyseCalls(call(force));
    expect(findings).toHaveLength(1);
    expect(findings[0].severity).not.toBe('info');
    expect(findings[0].message).toContain('STI bit');
  });

  test('DTMF inside the stream counts for loss alone', async () => {
    const press = rewrite(85, 95, (packet) => {
      Object.assign(packet, { payloadType: 101, timestamp: 85 * 160, marker: packet.period === 85 });
      packet.payload = Uint8Array.of(1, 10, 0, packet.period);
    });
    const analysis = await analyseCalls(call(press));
    expect(findingsOf(analysis)).toEqual([]);
    expect(analysis.streams).toMatchObject([{ codec: 'AMR', lost: 0, counts: { speech: 79 } }]);
  });

  test('several frames a packet, each sent twice, count once', async () => {
    const repeatPrevious = (packets: PlannedPacket[]) => {
      for (let index = packets.length - 1; index > 0; index--) {
        const [previous, packet] = [packets[index - 1], packets[index]];
        if (previous.period !== packet.period - 1) continue;
        Object.assign(packet, { frames: [previous.frames[0], packet.frames[0]], timestamp: previous.timestamp });
      }
    };
    const analysis = await analyseCalls(call(repeatPrevious));
    expect(findingsOf(analysis)).toEqual([]);
    expect(analysis.streams[0].counts).toEqual({ speech: 90, sid_first: 3, sid_update: 14 });
  });
});

test('a phone that never sends SID_FIRST_P2 gets one note, not one a pause', async () => {
  const mobile = (frames) => frames.forEach((frame) => (frame.omitsP2 = true));
  // As with osmo-bts-trx, no SID_FIRST reaches RTP without P2.
  const analysis = await analyseCalls({
    rate: 'half',
    uplink: SCRIPT,
    faults: { mobile, uplinkRtp: withhold(30, 110, 185) },
  });
  expect(findingsOf(analysis)).toEqual(['sid-first-p2-missing info uplink air']);
  expect(analysis.findings[0].occurrences).toHaveLength(3);
});

test('two SIDs in three gone from a bare uplink stream is sid-update-missing, with no loss', async () => {
  const thin = (packets: PlannedPacket[]) => {
    const updates = packets.filter((packet) => isSid(packet) && !isSidFirst(packet));
    withhold(...updates.filter((_, index) => index % 3 !== 0).map(({ period }) => period))(packets);
  };
  const analysis = await analyseCalls({ rate: 'full', uplink: SCRIPT, sources: ['rtp'], faults: { uplinkRtp: thin } });
  expect(alarmsOf(analysis)).toEqual(['sid-update-missing warning unknown rtp']);
  expect(analysis.streams[0].lost).toBe(0);
});
