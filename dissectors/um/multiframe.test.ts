import { describe, expect, it } from 'vitest';
import { carriesModeIndication, frameNumberOf, periodOf, sacchBlockFrom, subchannelOf } from './multiframe';

const MULTIFRAME = Array.from({ length: 26 }, (_, frameNumber) => frameNumber);

describe('the 26-multiframe', () => {
  it('has six periods and two sub-channels', () => {
    expect(MULTIFRAME.map(periodOf).join('')).toBe('00001111222223333444455555');
    expect(MULTIFRAME.map(subchannelOf).join('')).toBe('01010101010100101010101011');
    expect([3, 4, 5, 6].map((period) => frameNumberOf(period, 'half', 1))).toEqual([14, 18, 22, 27]);
  });

  it('has the mode indication at frames 0, 8 and 17 on the uplink, and between them on the downlink', () => {
    const starts = (uplink) =>
      [0, 1, 2, 3, 4, 5]
        .filter((period) => carriesModeIndication(period, uplink))
        .map((period) => frameNumberOf(period, 'full', 0));
    expect([starts(true), starts(false)]).toEqual([
      [0, 8, 17],
      [4, 13, 21],
    ]);
  });

  it('staggers the SACCH by timeslot and sub-channel', () => {
    expect(sacchBlockFrom(0, 3, 'full', 0)).toEqual([51, 77, 103, 129]);
    expect(sacchBlockFrom(13, 1, 'half', 0)[0]).toBe(116);
    expect(sacchBlockFrom(0, 6, 'half', 1)[0]).toBe(103);
  });
});
