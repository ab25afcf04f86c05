import { expect, it } from 'vitest';
import { createBurst } from '../../dissectors/um/testing/burst';
import { TestCall, times } from '../../dissectors/um/testing/call';
import { Slot } from './slot';

const callOn = (subchannel, start) =>
  new TestCall(`onset+speech ${times(80, 'speech')}`, { rate: 'half', subchannel, start }).bursts();
const BURSTS = [...callOn(0, 0), ...callOn(1, 30)].sort((a, b) => a.frameNumber - b.frameNumber);

it('gives a recording the file and the source of the burst that opened it, though that burst has waited', () => {
  for (let firstOfSecondFile = 60; firstOfSecondFile < 110; firstOfSecondFile++) {
    const opened = [];
    const store = { keepDetail: false, add: (recording, packet) => opened.push({ recording, packet }) };
    const slot = new Slot(createBurst().carrier, 0, true, store, () => {});
    BURSTS.forEach(({ frameNumber, bits }, index) => {
      const packet = index + 1;
      const isLater = packet >= firstOfSecondFile;
      slot.push(createBurst({ frameNumber, bytes: bits, packet, file: Number(isLater), everySlotReported: isLater }));
    });
    slot.finish();
    const { recording, packet } = opened[1];
    const isLater = packet >= firstOfSecondFile;
    expect(recording).toMatchObject({ file: Number(isLater), everySlotReported: isLater });
  }
});
