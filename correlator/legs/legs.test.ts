import { describe, expect, test } from 'vitest';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { lose, omit, renumber, setMarker } from '../../samples/builder/faults';
import { merged, mgcpFrames } from '../../samples/builder/sessions';
import { randomVoice } from '../../samples/builder/voice';
import { analyseCalls, analyseFiles, analyseFrames, blamesOf } from '../testing/analyse';
import { beyondGateway, delayed, isUplinkMedia, renumbering, throughNat } from '../testing/backhaul';

const talk = (spurts: number) => Array(spurts).fill('talk 60, pause 42').join(', ');
const CALL: CallScript = { rate: 'full', uplink: talk(3), sources: ['rsl', 'rtp'] };
const callsOf = ({ channels }) => channels.map(({ call }) => call);

/** The builder gives each lchan its own port at the gateway. A call that moves keeps the first. */
function atOnePort(frames, from: number, to: number) {
  const [own, kept] = [from, to].map((port) => Buffer.from([port >> 8, port & 255]));
  return frames.map((frame) => {
    const bytes = Buffer.from(frame.bytes);
    const inRsl = bytes.indexOf(Buffer.from([0xf1, ...own]), 54);
    if (isUplinkMedia(frame) && bytes.subarray(36, 38).equals(own)) bytes.set(kept, 36);
    else if (bytes[23] === 6 && inRsl >= 0) bytes.set(kept, inRsl + 1);
    return { ...frame, bytes };
  });
}

describe('a call that moves', () => {
  const first = { ...CALL, timeslot: 1, uplink: talk(10) };
  const second = { ...CALL, timeslot: 2, start: 1020, faults: { mobile: omit(71) } };

  test('is one call through the gateway long after its start, and its fault is reported once', async () => {
    const analysis = await analyseFrames(beyondGateway(buildFrames([first, second]), renumbering()));
    expect(callsOf(analysis)).toEqual([1, 1, 1]);
    expect(blamesOf(analysis)).toEqual(['sid-update-missing warning ms-radio-or-bts']);
    expect(analysis.findings[0].consequences).toMatchObject([{ rule: 'sid-update-missing', onOtherLeg: true }]);
  });

  test.each([
    ['before the old one is released', 1020, [1, 1]],
    ['after it, so for another call', 1044, [1, 2]],
  ])("on A-bis alone, the gateway's port goes to an lchan that is activated %s", async (_, start, calls) => {
    const frames = atOnePort(buildFrames([first, { ...second, start }]), 30040, 30036);
    expect(callsOf(await analyseFrames(frames))).toEqual(calls);
  });
});

test('two calls that play the same sound at the same time stay two', async () => {
  const calls = [1, 2].map((timeslot) => ({ ...CALL, timeslot, sources: ['rtp'], voice: randomVoice(5) }));
  expect(callsOf(await analyseCalls(calls))).toEqual([1, 2]);
});

describe('beyond the gateway', () => {
  const isKept = (_, time) => time < 0.5 || time > 0.59;

  test("packets that enter it and do not leave are the gateway's loss", async () => {
    const analysis = await analyseFrames(beyondGateway(buildFrames([CALL]), isKept));
    expect(blamesOf(analysis)).toEqual(['rtp-loss error mgw']);
  });

  test('also where it numbers its packets anew', async () => {
    const analysis = await analyseFrames(beyondGateway(buildFrames([CALL]), renumbering(isKept)));
    expect(blamesOf(analysis)).toEqual(['frame-not-forwarded warning mgw']);
    expect(analysis.findings[0].message).toMatch(/^5 frames went to the gateway/);
  });

  test("packets that never reached it are the transport's, once", async () => {
    const frames = buildFrames([{ ...CALL, faults: { uplinkRtp: lose(20, 21) } }]);
    expect(blamesOf(await analyseFrames(beyondGateway(frames)))).toEqual(['rtp-loss warning transport']);
  });

  test.each([-0.1, 2.5])(
    'a fault is passed on also where the far leg is in a file whose clock is %f s off',
    async (offset) => {
      const near = buildFrames([{ ...CALL, faults: { uplinkRtp: setMarker(102, false) } }]);
      const far = beyondGateway(near).filter((frame) => !near.includes(frame));
      const analysis = await analyseFiles(
        [
          near,
          delayed(
            far,
            () => true,
            () => offset,
          ),
        ].map(toPcap),
      );
      expect(blamesOf(analysis)).toEqual(['marker-missing error bts']);
    },
  );

  test("a marker that it clears is the gateway's fault, and one that it never got is not", async () => {
    const frames = buildFrames([{ ...CALL, faults: { uplinkRtp: setMarker(102, false) } }]);
    const analysis = await analyseFrames(beyondGateway(frames, (packet) => void (packet[1] &= 0x7f)));
    expect(blamesOf(analysis)).toEqual(['marker-missing error bts', 'marker-missing warning mgw']);
    expect(analysis.findings.map(({ occurrences }) => occurrences.length)).toEqual([1, 1]);
  });

  test('empty packets that it drops are a note, which cites osmo-mgw only where MGCP shows it', async () => {
    const streamOn = (packets) => {
      for (let period = 64; period < 70; period++)
        packets.push({ ...packets[1], period, timestamp: period * 160, payload: new Uint8Array(0) });
      renumber(packets);
    };
    const frames = beyondGateway(
      buildFrames([{ ...CALL, faults: { uplinkRtp: streamOn } }]),
      ({ length }) => length > 12,
    );
    const local = { endpoint: { address: '192.0.2.1', port: 6002 } };
    const mgcp = mgcpFrames([[-4, { verb: 'CRCX', endpoint: 1, connection: 'A', mode: 'sendonly', local }]]);
    const [bare, named] = await Promise.all([frames, merged(frames, mgcp)].map((each) => analyseFrames(each)));
    expect(blamesOf(bare)).toEqual(['rtp-loss info mgw']);
    expect(bare.findings[0].knownCause).toBeNull();
    expect(named.findings.find(({ rule }) => rule === 'rtp-loss')?.knownCause).toContain('osmo-mgw drops the empty');
  });
});

test.each([[['rsl', 'trxd', 'rtp']], [['rsl', 'rtp']], [['rtp']]] as const)(
  'the copies before and after NAT are one stream, from %j',
  async (sources) => {
    const frames = buildFrames([{ ...CALL, downlink: talk(3), sources, faults: { uplinkRtp: setMarker(102, false) } }]);
    const [plain, translated] = await Promise.all([frames, throughNat(frames)].map((each) => analyseFrames(each)));
    expect(translated.channels.map(({ id, arfcn, dtxAllowed }) => [id, arfcn, dtxAllowed])).toEqual(
      plain.channels.map(({ id, arfcn, dtxAllowed }) => [id, arfcn, dtxAllowed]),
    );
    expect(blamesOf(translated)).toEqual(blamesOf(plain));
    expect(translated.streams.map(({ packets, duplicates }) => [packets, duplicates])).toEqual(
      plain.streams.map(({ packets }) => [2 * packets, packets]),
    );
  },
);
