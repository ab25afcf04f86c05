import { describe, expect, it } from 'vitest';
import { BitFormat, BurstType } from '../../dissectors/events';
import { BURST_BITS } from '../../dissectors/um/burst';
import { HYPERFRAME } from '../../dissectors/um/multiframe';
import { createBurst } from '../../dissectors/um/testing/burst';
import { Random } from '../../dissectors/um/testing/random';
import { BACKLOG_FRAMES, BurstBacklog } from './burst-backlog';

function contentOf({ time, frameNumber, packet, file, level, type, format, everySlotReported, bytes, start }) {
  const bits = type === BurstType.Normal ? [...bytes.subarray(start, start + BURST_BITS)] : null;
  return { time, frameNumber, packet, file, level, type, format, everySlotReported, bits };
}

function emptied(backlog) {
  const taken = [];
  backlog.emptyInto({ take: (burst) => taken.push(contentOf(burst)) });
  return taken;
}

describe('the backlog of bursts', () => {
  it('gives each burst back once, though its packet is gone', () => {
    const bytes = new Random(1).packedBits(8 * (BURST_BITS + 3));
    const bursts = [
      createBurst({ bytes, start: 3, time: 1.25, frameNumber: 7, level: -255, format: BitFormat.Unsigned }),
      createBurst({ type: BurstType.Nothing, frameNumber: 8, packet: 2 ** 31, file: 70_000, everySlotReported: true }),
    ];
    const expected = bursts.map(contentOf);
    const backlog = new BurstBacklog();
    for (const burst of bursts) expect(backlog.add(burst)).toBe(false);
    bytes.fill(0);
    expect(emptied(backlog)).toEqual(expected);
    expect(emptied(backlog)).toEqual([]);
  });

  it.each([
    ['it is full of copies', Array(BACKLOG_FRAMES).fill(5)],
    ['only the SACCH is sent', [12, 38, 64]],
    ['the frame number wraps', [HYPERFRAME - 1, 0]],
  ])('asks to be emptied when %s', (_, frameNumbers) => {
    const backlog = new BurstBacklog();
    const answers = frameNumbers.map((frameNumber) =>
      backlog.add(createBurst({ type: BurstType.Nothing, frameNumber })),
    );
    expect(answers.indexOf(true)).toBe(frameNumbers.length - 1);
  });
});
