import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BlockPool } from './block-pool';
import { FrameLog } from './frame-log';
import { FrameRows, packTraits, TIME_UNITS_PER_SECOND } from './frame-rows';

test('a log gives back every row as it was added, in memory that other logs share', () => {
  const change = fc.record({
    sequence: fc.constantFrom(1, 1, 1, 0, -3, 3001),
    ticks: fc.constantFrom(160, 160, 1280, 0, -160, 2 ** 31 - 1),
    mode: fc.constantFrom(2, 2, 7),
    // On both sides of what a short row can hold.
    packets: fc.constantFrom(1, 1, 200, 0, -5, 0x7fff, 0x8000),
    timeUnits: fc.constantFrom(200, 200, 0, -1, 0xffff, 0x10000),
    repeats: fc.integer({ min: 1, max: 90 }),
  });
  const property = fc.property(fc.array(change), (changes) => {
    const pool = new BlockPool();
    const logs = [new FrameLog(0, pool), new FrameLog(0, pool)];
    const [added, visited] = [[], []];
    const visitor = { visit: (fingerprint) => visited.push(fingerprint) };
    let [sequence, timestamp, packet, timeUnits] = [0, 0, 10_000, 10_000];
    for (const step of changes.flatMap((each) => Array(each.repeats).fill(each))) {
      sequence += step.sequence;
      timestamp = (timestamp + step.ticks) | 0;
      packet += step.packets;
      timeUnits += step.timeUnits;
      const observed = { packet, time: timeUnits / TIME_UNITS_PER_SECOND, file: 0 };
      for (const log of logs) log.add(observed, sequence, timestamp, packTraits(0, step.mode, 0, 0), -packet);
      if (added.length % 37 === 0) logs[1].visitNewFingerprints(visitor);
      added.push([packet, sequence, timestamp, step.mode, -packet, timeUnits]);
    }
    logs[0].clear();
    pool.take(added.length + 1).fill(-1);

    const rows = logs[1].readInto(new FrameRows());
    const read = (row) => [
      rows.packet(row),
      rows.sequence(row),
      rows.timestamp(row),
      rows.mode(row),
      rows.fingerprint(row),
      Math.round(rows.time(row) * TIME_UNITS_PER_SECOND),
    ];
    expect(Array.from({ length: rows.length }, (_, row) => read(row))).toEqual(added);
    logs[1].visitNewFingerprints(visitor);
    expect(visited).toEqual(added.map(([packet]) => -packet));
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
