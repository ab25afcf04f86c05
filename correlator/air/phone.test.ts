// What a capture on a host with OsmocomBB's trxcon holds.
import { expect, test } from 'vitest';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { udpFrame } from '../../samples/builder/network';
import { seededRandom } from '../../samples/builder/voice';
import { analyseFrames, findingsOf, tracksOf } from '../testing/analyse';

const CALL = { rate: 'full', trx: 0, uplink: 'talk 30, pause 30, talk 30' } as const;

test.each<[CallScript['sources']]>([[['rsl', 'trxd', 'trxcon']], [['trxd', 'trxcon']], [['trxcon']]])(
  'each uplink burst counts once in %j',
  async (sources) => {
    const analysis = await analyseFrames(buildFrames([{ ...CALL, sources }]));
    expect(tracksOf(analysis)).toEqual(['uplink air']);
    expect(analysis.tracks[0].counts().speech).toBe(60);
    expect(findingsOf(analysis)).toEqual([]);
  },
);

test('GSM-HR voice frames without a type byte are not AMR, though an AMR call came before', async () => {
  const random = seededRandom(1);
  const end = { address: '127.0.0.1', port: 4729 };
  const halfRate = Array.from({ length: 600 }, (_, period) => {
    const packet = Buffer.from([
      2,
      4,
      1,
      2,
      0,
      10,
      0,
      0,
      0,
      0,
      0,
      0,
      0x11,
      0,
      0,
      0,
      ...Array.from({ length: 14 }, () => random() * 256),
    ]);
    packet.writeUInt32BE(110_006 + 13 * Math.floor(period / 3) + 4 * (period % 3), 8);
    // Now and then a frame reads as AMR 4.75.
    if (period % 100 === 50) packet.fill(0, 16).set([0xf0, 0x04], 16);
    return { time: 28 + period / 50, bytes: udpFrame({ ...end, port: 47290 }, end, packet) };
  });
  const analysis = await analyseFrames([...buildFrames([{ ...CALL, sources: ['voice'] }]), ...halfRate]);
  expect(analysis.tracks.filter(({ codec }) => codec === 'AMR')).toHaveLength(analysis.channels[0].tracks.length);
  expect(analysis.channels.slice(1).map(({ tracks }) => tracks.map(({ codec }) => codec))).toEqual([['GSM-HR']]);
});
