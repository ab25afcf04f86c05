import { expect, test } from 'vitest';
import { apart, open } from '../../correlator/logs/testing/logs';
import { planPcapng } from './pcapng';
import { scopeOf } from './scope';

const SECRET = 'IMSI-001010000000017';

test.each([
  ['one call leaves out the other lines of a log', false],
  ['the whole capture warns of them', true],
])('an export of %s', async (_, isWhole) => {
  const { pcap, lines } = apart({ rate: 'full', uplink: 'talk 30, pause 14, talk 9', sources: ['rsl', 'log', 'rtp'] });
  const log = lines.map(({ text }) => `${text}\nPaging ${SECRET}\n`).join('');
  const capture = await open({ 'abis.pcap': pcap, 'bts.log': log });
  const { chunks, warnings } = await planPcapng(capture, scopeOf(capture.analysis, isWhole ? {} : { call: 1 }));
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  const file = Buffer.concat(parts);
  expect([file.includes(SECRET), warnings.join().includes('every line of the log')]).toEqual([isWhole, isWhole]);
  expect((await open({ file })).analysis.tracks[0].counts()).toMatchObject({ speech: 39, onset: 1 });
});
