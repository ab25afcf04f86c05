import { describe, expect, test } from 'vitest';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { lose, rewrite, setMarker } from '../../samples/builder/faults';
import type { PlannedPacket } from '../../samples/builder/rtp';
import { analyseCalls, analyseFrames, analyseSample } from '../testing/analyse';
import { isUplinkMedia } from '../testing/backhaul';

const CALL: CallScript = { rate: 'full', uplink: 'talk 100, pause 30, talk 200', sources: ['rsl', 'rtp'] };

test('a habit gives its total', async () => {
  const { findings } = await analyseCalls({ ...CALL, faults: { uplinkRtp: lose(10, 20, 21, 22, 40) } });
  expect(findings.map(({ message }) => message)).toEqual([
    'The sequence number shows that 3 packets in a row never arrived (3 times, 5 packets in all).',
  ]);
});

test('a loss that redundancy repairs is not heard', async () => {
  const sendTwice = (packets: PlannedPacket[]) => {
    for (let index = 99; index > 0; index--) {
      const { frames, timestamp } = packets[index - 1];
      Object.assign(packets[index], { frames: [frames[0], packets[index].frames[0]], timestamp });
    }
    lose(20)(packets);
  };
  const { findings } = await analyseCalls({ ...CALL, faults: { uplinkRtp: sendTwice } });
  expect(findings).toMatchObject([{ rule: 'rtp-loss', heard: expect.stringMatching(/^Nothing/) }]);
});

test('without RSL, a finding names its sender by address', async () => {
  const { findings } = await analyseCalls({ ...CALL, sources: ['rtp'], faults: { uplinkRtp: setMarker(130, false) } });
  expect(findings[0].message).toContain('from 192.0.2.10:16424 to 192.0.2.1:30040');
});

describe('a known cause', () => {
  const unmarked = { ...CALL, uplink: 'talk 100, pause 1, talk 50', faults: { uplinkRtp: setMarker(101, false) } };

  test.each([
    [['rsl', 'trxd', 'rtp'], expect.stringContaining('osmo-bts-trx misses an ONSET')],
    [['rsl', 'rtp'], expect.stringContaining('osmo-bts-trx misses an ONSET')],
    [['gsmtap', 'rtp'], null],
  ] as const)('needs the capture to show the program: %j', async (sources, knownCause) => {
    expect((await analyseCalls({ ...unmarked, sources })).findings).toMatchObject([{ knownCause }]);
  });

  test('of the DSP models is not cited for osmo-bts-trx', async () => {
    const { findings } = await analyseCalls({ ...CALL, faults: { uplinkRtp: setMarker(103, true) } });
    expect(findings).toMatchObject([{ rule: 'marker-spurious', knownCause: null }]);
  });

  test('of osmo-bts-virtual is cited where OML names it', async () => {
    const { findings } = await analyseSample('virtual.pcap.gz');
    expect(findings.find(({ rule }) => rule === 'rtp-timestamp')?.knownCause).toContain('osmo-bts-virtual');
  });
});

describe('the verdict says what was not judged', () => {
  const other = { ...CALL, timeslot: 3 };

  test('a stream in another codec', async () => {
    const toPcma = rewrite(0, Infinity, (packet) =>
      Object.assign(packet, { payloadType: 8, payload: new Uint8Array(160) }),
    );
    const { verdict } = await analyseCalls([CALL, { ...other, sources: ['rtp'], faults: { uplinkRtp: toPcma } }]);
    expect(verdict.text).toMatch(/no fault is found there. Not judged: 1 stream in PCMA.$/);
    expect([verdict.partial, (await analyseCalls([CALL])).verdict.partial]).toEqual([true, false]);
  });

  test('a connected call without any speech', async () => {
    const { verdict } = await analyseFrames(buildFrames([CALL]).filter((frame) => !isUplinkMedia(frame)));
    expect(verdict.text).toBe('No GSM speech is found. Not judged: 1 connected call with no speech in the capture.');
  });
});
