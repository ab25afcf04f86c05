import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { CaptureError } from './errors';
import { fields, join } from './testing/blocks';
import { packetsAt, pcapngOf, pcapOf, read } from './testing/captures';

const le = fields(true);
const FIVE = packetsAt([0, 1, 2, 3, 4]);
const warningsOf = async (packets) => (await read(pcapOf(packets))).summary.warnings;

describe.each([
  ['pcap', pcapOf],
  ['pcapng', pcapngOf],
])('a damaged %s', (_, write) => {
  const whole = write(FIVE);
  const [afterThree, afterFour] = [3, 4].map((count) => write(FIVE.slice(0, count)).length);

  it('is read up to a cut anywhere in a packet, and the warning gives the offset', async () => {
    for (let length = afterThree + 1; length < afterFour; length++) {
      const { summary } = await read(whole.subarray(0, length));
      expect(summary).toMatchObject({ packets: 3, truncated: true });
      expect(summary.warnings).toEqual([expect.stringContaining(`file0 is cut off at offset ${afterThree},`)]);
    }
    expect((await read(whole.subarray(0, afterFour))).summary).toMatchObject({ packets: 4, truncated: false });
  });

  it.each([0x00, 0xff, 0x55])('is read up to a stretch of bytes %i', async (filler) => {
    const { summary } = await read(whole.slice().fill(filler, afterThree));
    expect(summary).toMatchObject({ packets: 3, truncated: true });
    expect(summary.warnings).toEqual([expect.stringContaining(`is corrupt at offset ${afterThree}:`)]);
  });

  it('does not stop the other files', async () => {
    const { summary } = await read([whole.subarray(0, afterThree + 9), pcapOf(packetsAt([9, 10]))]);
    expect(summary).toMatchObject({ packets: 5, truncated: true });
  });

  it('is refused if not even its header is there', async () => {
    await expect(read(whole.subarray(0, 20))).rejects.toThrow('file0 is cut off within its header.');
  });
});

describe('a pcapng block', () => {
  const start = join(le.section(), le.interface(1), le.packet(0, 0n, [1]));
  it.each([
    [join(le.u32(6), le.u32(2 ** 30), le.u32(0)), 'the limit is 16 MiB'],
    [join(le.u32(6), le.u32(12), le.u32(16)), 'two lengths differ'],
    [le.packet(4, 0n, [1]), 'interface 4, which is not declared'],
    [le.block(6, new Uint8Array(12), le.u32(900), le.u32(900)), 'too short for its content'],
    [le.section(2), 'unknown pcapng version 2'],
  ])('ends the file with a reason (%#)', async (block, reason) => {
    const { summary } = await read(join(start, block));
    expect(summary).toMatchObject({ packets: 1, truncated: true, warnings: [expect.stringContaining(reason)] });
  });
});

describe('what is no capture', () => {
  const tar = join('call.pcap', new Uint8Array(248), 'ustar', new Uint8Array(250));
  it.each([
    ['is empty', join()],
    ['is empty', gzipSync('')],
    ['seems to be text. Open a pcap', join('Dear support,\r\nsee the attachment.')],
    ['seems to be text.', join('x')],
    ['text that tcpdump printed', join('12:00:01.123456 IP 192.0.2.1.4020 > 192.0.2.2.30004: UDP\n')],
    ['a hex dump', join('0000  00 11 22 33 44 55 66 77\n')],
    ['a zip archive. Unpack it', join('PK\x03\x04', new Uint8Array(30))],
    ['a tar archive', gzipSync(tar)],
    ['compressed with xz', join([0xfd], '7zXZ\0')],
    ['a Sun snoop capture. Convert it with "editcap', join('snoop\0\0\0')],
    ['Tektronix K12', join([0, 0, 2, 0, 0x12, 5, 0, 0x10])],
    ['PowerShell', join([0xff, 0xfe, 0xd4, 0])],
    ['filled with zeros', new Uint8Array(4096)],
    ['is not a pcap, pcapng or gr-gsm burst file', join([1, 2, 3, 4, 5, 6])],
  ])('%s', async (message, bytes) => {
    const error = await read(bytes).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(CaptureError);
    expect(error.message).toContain(message);
  });

  it('may be an empty file among others', async () => {
    const { summary } = await read([pcapOf(FIVE), join()]);
    expect(summary).toMatchObject({ packets: 5, truncated: false, warnings: ['file1 holds no packets.'] });
  });
});

describe('warnings', () => {
  const cutBy = (cut) =>
    FIVE.map((packet) => ({ ...packet, data: cut(packet.data), originalLength: packet.data.length }));

  it('say what to pass to tcpdump if the snap length is short', async () => {
    expect(await warningsOf(cutBy((data) => data.subarray(0, 22)))).toEqual([
      expect.stringMatching(/2 of its 5 packets are cut to 22 bytes.*tcpdump -s 0/),
    ]);
  });

  it('do not take a header stripped from every packet for a snap length', async () => {
    expect(await warningsOf(cutBy((data) => data.subarray(14)))).toEqual([]);
  });

  it('tell of a clock that stands still or steps back, but not of slight disorder', async () => {
    expect(await warningsOf(packetsAt([0, 0, 0]))).toEqual([expect.stringContaining('the same timestamp')]);
    expect(await warningsOf(packetsAt([9, 10, 5, 6]))).toEqual([expect.stringContaining('by 5.0 s at packet 3.')]);
    expect(await warningsOf(packetsAt([1, 1.01, 1.005]))).toEqual([]);
  });
});
