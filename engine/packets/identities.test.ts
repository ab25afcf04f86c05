import { beforeAll, expect, it } from 'vitest';
import { toPcap } from '../../samples/builder/build-capture';
import { merged, SipCall } from '../../samples/builder/sessions';
import { buildSite } from '../../samples/builder/site';
import { prepareExport } from '../export/export';
import { openBytes, openCalls } from '../export/testing/open';
import type { OpenCapture } from '../types';
import { PacketSet } from './packet-set';
import { rowsOf } from './rows';
import { selected } from './testing/select';

const { frames, calls } = buildSite({ calls: 3 });
const { imsi, tmsi, imei, number } = calls[1].subscriber;
let open: OpenCapture;
beforeAll(async () => void (open = await openBytes(toPcap(merged(frames, new SipCall().request(0, 'INVITE').frames)))));

it.each([
  `e212.imsi == "${imsi}"`,
  `3gpp.tmsi == ${tmsi}`,
  `gsm_a.imeisv == "${imei}"`,
  `gsm_a.dtap.cld_party_bcd_num == "${number}" || gsm_a.dtap.clg_party_bcd_num == "${number}"`,
  'sip.to.user == callee',
])('%s finds its packet', async (filter) => {
  expect(await selected(open, filter)).toHaveLength(1);
});

it('keeps identities out of the Info column', async () => {
  const rows = await rowsOf(open, new PacketSet(open.packets.count).slice(0, Infinity), 'relative');
  const text = rows.map(({ info, context }) => `${info} ${context}`).join('\n');
  expect(text).toContain('Identity response');
  expect(text).toContain('INVITE sip:…@example.org');
  for (const identity of [imsi, tmsi.slice(2), imei, number, 'callee']) expect(text).not.toContain(identity);
});

it('warns of an exported capture that holds identities, and of no other', async () => {
  expect((await prepareExport(open, { format: 'pcapng' })).warnings).toEqual([
    expect.stringContaining('IMSI, TMSI, IMEI or telephone number in 13 packets'),
  ]);
  const anonymous = await openCalls({ rate: 'full', uplink: 'talk 10, facch, talk 10', sources: ['rsl', 'rtp'] });
  expect((await prepareExport(anonymous, { format: 'pcapng' })).warnings).toEqual([]);
});
