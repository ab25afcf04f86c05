// Bursts wait to be decoded together. Nothing in a report may show it.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { memorySource } from '../../capture/memory-source';
import { kernel } from '../../dissectors/um/kernel/wasm';
import { TimeslotReceiver } from '../../dissectors/um/receiver';
import { analyzeCapture } from '../../engine/open-capture';
import { reportOf } from '../../engine/report/report';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import { DEFAULT_OPTIONS } from '../options';

const CIPHER = { algorithm: 1, key: new Uint8Array(8).fill(7) };
const SCRIPT = 'talk 150, pause 40';

/** Ciphered calls without RSL, one after another on each timeslot. Some bursts are lost, so the directions drift apart. */
function cipheredCalls() {
  const calls = Array.from({ length: 24 }, (_, index) => ({
    rate: 'full',
    sources: ['gsmtap'],
    cipher: CIPHER,
    timeslot: index % 8,
    start: 6 * (90 * (index >> 3) + index),
    uplink: SCRIPT,
    downlink: SCRIPT,
  }));
  return toPcap(buildFrames(calls).filter((_, index) => index % 53 !== 0));
}

const reportOn = async (source) => reportOf(await analyzeCapture([source], DEFAULT_OPTIONS));

describe('bursts that wait', () => {
  const capture = cipheredCalls();
  afterEach(() => vi.restoreAllMocks());

  it('give the report of bursts that are decoded at once', async () => {
    const waited = await reportOn(memorySource('calls.pcap', capture));
    const collect = vi.spyOn(TimeslotReceiver.prototype, 'collect').mockImplementation(function (burst, frameNumber) {
      this.push(burst, frameNumber);
      return true;
    });
    const atOnce = await reportOn(memorySource('calls.pcap', capture));
    expect(collect).toHaveBeenCalled();
    expect(atOnce.findings.filter(({ rule }) => rule === 'lchan-undecodable')).toHaveLength(24);
    expect(waited).toEqual(atOnce);
  });

  it("leave nothing in the decoder's memory if the reading fails", async () => {
    await reportOn(memorySource('calls.pcap', capture));
    const before = kernel().exports.bytesInUse();
    let atFailure = 0;
    vi.spyOn(TimeslotReceiver.prototype, 'handOver').mockImplementation(function () {
      if (!this.held.filling) return;
      atFailure = kernel().exports.bytesInUse();
      throw new Error('A failure');
    });
    await expect(reportOn(memorySource('calls.pcap', capture))).rejects.toThrow('A failure');
    expect(atFailure).toBeGreaterThan(before);
    expect(kernel().exports.bytesInUse()).toBe(before);
  });
});
