import { beforeAll, describe, expect, it } from 'vitest';
import { openCalls } from '../export/testing/open';
import type { OpenCapture } from '../types';
import { packetsQueries as queries } from './queries';
import { selected } from './testing/select';
import type { DetailLine } from './types';

const KEY = Uint8Array.of(0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xc6, 0xc7, 0xc8);
const task = { cancelled: false, progress() {} };
let open: OpenCapture;

beforeAll(async () => {
  open = await openCalls({ rate: 'full', uplink: 'talk 12, pause 24, talk 6', cipher: { algorithm: 1, key: KEY } });
});

async function rows(filter: string, timeFormat = 'relative') {
  return (await queries.packetRows(open, { filter, from: 0, to: 5000, timeFormat }, task)).rows;
}

function everyLine(lines: readonly DetailLine[]): DetailLine[] {
  return lines.flatMap((line) => [line, ...everyLine(line.children)]);
}

describe('rows', () => {
  it('speak of DTX', async () => {
    const shown = await rows('rtp && dtx.direction == uplink && (dtx.kind != speech || rtp.marker == 1)');
    expect(shown.slice(1, 6).map(({ info, tone }) => `${info} (${tone})`)).toEqual([
      'SID_FIRST (sid-first)',
      'SID_UPDATE, 3 periods after SID_FIRST (sid-update)',
      'SID_UPDATE, 8 periods after the last (sid-update)',
      'SID_UPDATE, 8 periods after the last (sid-update)',
      'speech 5.9, marker (speech)',
    ]);
  });

  it('keep their order where indexed and dissected packets mix', async () => {
    const all = await rows('');
    expect(all.map(({ number }) => number)).toEqual(await selected(open, 'frame'));
    for (const [protocol, filter] of Object.entries({ RSL: 'gsm_abis_rsl', TRXD: 'osmo_trxd', AMR: 'amr' })) {
      const packets = all.filter((row) => row.protocol === protocol).map(({ number }) => number);
      expect(packets).toEqual(await selected(open, filter));
    }
  });

  it('give an RTP packet the frame number of its first burst', async () => {
    const updates = await rows('dtx.kind == sid_update && dtx.direction == uplink', 'frame');
    const [burst, rtp] = ['TRXD', 'AMR'].map((protocol) => updates.find((row) => row.protocol === protocol)!);
    expect(burst.context).toContain(`FN ${burst.time}`);
    expect(rtp.time).toBe(burst.time);
  });

  it('tell where a hidden packet would be', async () => {
    const filter = 'frame.number in {10, 20}';
    const places = await Promise.all([10, 15, 25].map((packet) => queries.rowOfPacket(open, { filter, packet }, task)));
    expect(places.map(({ row, isShown }) => [row, isShown])).toEqual([
      [0, true],
      [1, false],
      [2, false],
    ]);
  });
});

describe('find', () => {
  const find = (search) => queries.findPacket(open, { filter: '', from: 0, backwards: false, ...search }, task);

  it('goes either way and round the end, among the packets shown', async () => {
    const search = { filter: 'rtp', mode: 'text', text: 'sid_UPDATE' };
    const updates = await selected(open, 'rtp && dtx.kind == sid_update');
    expect(await find({ ...search, from: updates[0] })).toBe(updates[1]);
    expect(await find({ ...search, from: updates.at(-1) })).toBe(updates[0]);
    expect(await find({ ...search, from: updates[1], backwards: true })).toBe(updates[0]);
    expect(await find({ ...search, from: updates[0], backwards: true })).toBe(updates.at(-1));
    expect(await find({ ...search, text: 'TRXD' })).toBeNull();
  });

  it('takes bytes and filters', async () => {
    const [activation] = await selected(open, 'gsm_abis_rsl.msg_type == 33');
    expect(await find({ mode: 'hex', text: 'c3c4 c5' })).toBe(activation);
    expect(await find({ mode: 'filter', text: 'gsm_abis_rsl.msg_type == 33' })).toBe(activation);
    await expect(find({ mode: 'hex', text: 'xyz' })).rejects.toThrow('hexadecimal');
  });
});

describe('the field tree', () => {
  it.each(['gsm_abis_rsl.msg_type == 33', 'rtp && dtx.kind == sid_update', 'dtx.kind == onset'])(
    'offers filters that select the packet, for %s',
    async (choice) => {
      const [packet] = await selected(open, choice);
      const lines = everyLine((await queries.packetDetail(open, { packet })).lines);
      const filters = [...lines, ...queries.relatedFilters(open, { packet })].flatMap(({ filter }) => filter ?? []);
      expect(filters.length).toBeGreaterThan(30);
      for (const filter of filters)
        expect(await selected(open, `frame.number == ${packet} && ${filter}`), filter).toEqual([packet]);
    },
  );

  it('hides a cipher key', async () => {
    const [packet] = await selected(open, 'frame contains c1:c2:c3');
    const { lines, sources, hidden } = await queries.packetDetail(open, { packet });
    expect(hidden.map(({ length }) => length)).toEqual([KEY.length]);
    expect(JSON.stringify(lines) + Buffer.from(sources[0].bytes).toString('hex')).not.toMatch(/c1:?c2:?c3/);
  });
});
