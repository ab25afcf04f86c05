import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { EPOCH, type CallScript } from '../../samples/builder/call';
import { alter, omit, setMarker } from '../../samples/builder/faults';
import { blamesOf, tracksOf } from '../testing/analyse';
import { apart, open } from './testing/logs';

const SCRIPT = 'talk 30, pause 30, talk 30, pause 24, talk 40, pause 14';
const CALL: CallScript = {
  rate: 'full',
  uplink: SCRIPT,
  downlink: SCRIPT,
  sources: ['rsl', 'log', 'rtp'],
  faults: { mobile: omit(41), downlinkRtp: setMarker(114, false), downlinkAir: alter(114, { leadIn: 'none' }) },
};
const EXPECTED = ['sid-update-missing warning ms', 'onset-missing warning bts'];
const { pcap, lines } = apart(CALL);

const iso = (time: number, hours = 0) => new Date((EPOCH.seconds + time + hours * 3600) * 1000).toISOString();
const syslog = (time: number, hours = 0) => `Nov ${iso(time, hours).slice(8, 10)} ${iso(time, hours).slice(11, 19)}`;
const written = (line: (text: string, time: number) => string) =>
  lines.map(({ text, time }) => line(text, time)).join('\n');
const coloured = written((text) => `\x1b[1;33mDL1P\x1b[0;m \x1b[1;34mDEBUG\x1b[0;m tch.c:545 ${text}\x1b[0;m`);

describe('a text log beside a capture', () => {
  test.each([
    ['bare', written((text) => text)],
    ['with colours', coloured],
    ['with CRLF', coloured.replaceAll('\n', '\r\n')],
    ['in UTF-16', Buffer.from(`\ufeff${coloured.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['in big-endian UTF-16 without a mark', Buffer.from(coloured, 'utf16le').swap16()],
    ['compressed', gzipSync(coloured)],
    [
      'from journalctl',
      `-- Journal begins --\n${written((text, time) => `${syslog(time)} bts1 osmo-bts-sysmo[612]: <0006> tch.c:545 ${text}`)}`,
    ],
    [
      'from journalctl in another zone',
      written((text, time) => `${syslog(time, 5.5)} bts1 osmo-bts-sysmo[612]: ${text}`),
    ],
    [
      'from rsyslog',
      written((text, time) => `${iso(time, -3).replace('Z', '-03:00')} bts1 OsmoBTS: #033[1;33m${text}#033[0;m`),
    ],
    ['from BusyBox', written((text, time) => `${syslog(time)} sysmobts-v2 user.debug OsmoBTS[7]: ${text} (tch.c:545)`)],
    [
      'with the time since boot',
      written((text, time) => `[ ${(time + 900).toFixed(6)}] bts1 osmo-bts-lc15[7]: ${text}`),
    ],
    [
      'with its own stamps, years off',
      written((text, time) => `${iso(time, -90_000).replace(/\D/g, '')} DL1P DEBUG ${text}`),
    ],
  ])('%s gives the findings of the same lines in GSMTAP', async (_, log) => {
    const { analysis, summary } = await open({ 'bts.log': log, 'abis.pcap': pcap });
    expect(tracksOf(analysis)).toEqual(['uplink phy', 'uplink rtp', 'downlink rtp', 'downlink phy']);
    expect(blamesOf(analysis)).toEqual(EXPECTED);
    expect(summary.files[0].format).toContain('text log');
    expect(summary.duration).toBeLessThan(5);
  });

  test('is placed by its speech where there is no RSL', async () => {
    const blind = apart({ ...CALL, sources: ['log', 'rtp'] });
    const log = blind.lines.map(({ text, time }) => `${syslog(time, 1)} bts1 osmo-bts-sysmo[612]: ${text}`).join('\n');
    const { analysis, summary } = await open({ 'abis.pcap': blind.pcap, 'bts.log': log });
    expect(blamesOf(analysis)).toEqual(EXPECTED);
    expect(summary.warnings.join()).toMatch(/clock of bts.log is 3600.\d s ahead/);
  });

  test('is placed by its frame numbers where it has no speech, across the end of the hyperframe', async () => {
    const late = apart(
      [
        { ...CALL, start: 600 },
        { ...CALL, timeslot: 4, faults: {} },
      ],
      2_715_648 - 26 * 110,
    );
    const log = late.lines
      .filter(({ text }) => !text.includes('PH-DATA'))
      .map(({ text, time }) => `${syslog(time, -7)} b osmo-bts-oc2g[1]: ${text}`);
    const { analysis } = await open({ 'abis.pcap': late.pcap, 'bts.log': log.join('\n') });
    expect(analysis.channels).toHaveLength(2);
    expect(blamesOf(analysis)).toEqual(['sid-update-missing warning ms-radio-or-bts', 'onset-missing warning bts']);
  });

  test('without a DTX line says which level to set, and changes no finding', async () => {
    const log = `${syslog(0)} bts1 osmo-bts-sysmo[612]: <0001> oml.c:93 OC=BTS INST=(00,ff,ff) Rx OPSTART\n`;
    const { analysis, summary } = await open({ 'abis.pcap': pcap, 'bts.log': log });
    expect(summary.warnings.join()).toContain('logging level l1p debug');
    expect(blamesOf(analysis)).toEqual(blamesOf((await open({ 'abis.pcap': pcap })).analysis));
  });
});
