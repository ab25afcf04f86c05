import { describe, expect, it } from 'vitest';
import { burstRecord, fields, join } from '../testing/blocks';
import { pipeOf, read } from '../testing/captures';

const FRAME_SECONDS = 0.12 / 26;
const [le, be] = [fields(true), fields(false)];

async function framesElapsed(frameNumbers, order = be) {
  const { packets } = await read(join(...frameNumbers.map((number) => burstRecord(order.u32(number), 0))));
  return packets.map(({ time }) => Math.round(time / FRAME_SECONDS));
}

describe('gr-gsm burst file', () => {
  it('gives bare GSMTAP packets, timed by frame number and timeslot', async () => {
    const { packets, summary } = await read(join(burstRecord(be.u32(100), 0), burstRecord(be.u32(126), 4)));
    expect(summary.files[0].format).toBe('gr-gsm bursts');
    expect([packets[1].linkType, packets[1].data.length, ...packets[1].data.subarray(0, 4)]).toEqual([
      2342, 164, 2, 4, 3, 4,
    ]);
    expect(packets[1].time).toBeCloseTo(26.5 * FRAME_SECONDS, 8);
  });

  it('lets time run on through the hyperframe wrap and a step back', async () => {
    expect(await framesElapsed([2_715_646, 2_715_647, 0, 5000, 3512, 3513])).toEqual([0, 1, 2, 5002, 5003, 5004]);
  });

  it("reads frame numbers in the host's byte order", async () => {
    expect(await framesElapsed([0x0d21ff, 0x0d2200, 0x0d2201], le)).toEqual([0, 1, 2]);
  });

  it('passes over metadata, wherever a chunk ends', async () => {
    const fnTime = join([0x07, 0x02, 0, 7], 'fn_time', [0x07, 0x0b], be.u64(1), [0x04], be.u64(0));
    const file = join(...[1, 2, 3].map((number) => burstRecord(be.u32(number), 0, join([0x09], fnTime, [0x06]))));
    for (const size of [1, 2, 3, 11, 1000]) {
      expect((await read(pipeOf(file, size))).summary).toMatchObject({ packets: 3, truncated: false });
    }
  });
});
