import { describe, expect, test } from 'vitest';
import { RULES } from '../../correlator/catalog/rules';
import { toPcap } from '../../samples/builder/build-capture';
import { omit } from '../../samples/builder/faults';
import { scopeChosen } from './choice';
import { csvField } from './csv';
import type { ExportRequest } from './formats';
import { exported, openBytes, openCalls, openSample, trackOf } from './testing/open';

describe('two calls on the real BTS', async () => {
  const open = await openSample('ahs-faults.pcap.gz');
  const { analysis } = open;
  const textOf = async (request: ExportRequest) => (await exported(open, request)).toString();
  const countOf = (pattern: RegExp, text: string) => text.match(pattern)?.length ?? 0;

  test('the report has the verdict, and a timeline and a ladder for each finding, and needs nothing else', async () => {
    const html = await textOf({ format: 'html' });
    expect(html).toContain(analysis.verdict.text);
    for (const { rule } of analysis.findings) expect(html).toContain(RULES[rule].title);
    expect(countOf(/class="timeline"/g, html)).toBe(analysis.findings.length + analysis.channels.length);
    expect(countOf(/>BTS-PHY</g, html)).toBeGreaterThanOrEqual(analysis.findings.length);
    expect(html).not.toMatch(/<script|<link|<img|src=|url\(|href="[^#]|NaN|undefined/);
    expect(html.match(/<style>(.*)<\/style>/)![1]).not.toContain('&');
  });

  test('a channel or a finding narrows the report and the table', async () => {
    const [first, second] = analysis.channels;
    const own = analysis.findings.filter(({ channel }) => channel === second);
    const html = await textOf({ format: 'html', channel: second.id });
    expect([html.includes(first.id), countOf(/<article id="finding/g, html)]).toEqual([false, own.length]);

    const [header, ...rows] = (await textOf({ format: 'csv', finding: own[0].id })).trimEnd().split('\r\n');
    const { rule, severity, tap, direction, occurrences } = own[0];
    expect(header).toBe(
      'rule,severity,channel,tap,direction,packet,time,blame,message,finding,place,heard,known_cause,call,cause,imsi,imei,other_party',
    );
    expect(rows.map((row) => row.split(',', 6).join())).toEqual(
      occurrences.map(({ packet }) => [rule, severity, second.id, tap, direction, packet].join()),
    );
  });

  test("ladders are those of the findings, or of a channel's two directions", async () => {
    const titles = async (request: ExportRequest) =>
      [...(await textOf(request)).matchAll(/ms box mgw \[label="([^"\\]*)/g)].map(([, title]) => title);
    expect(await titles({ format: 'msc' })).toHaveLength(analysis.findings.length);
    expect(await titles({ format: 'msc', channel: analysis.channels[0].id })).toEqual([
      'TS6.0 AHS, uplink',
      'TS6.0 AHS, downlink',
    ]);
    expect(await textOf({ format: 'svg', finding: 0 })).toMatch(/^<svg xmlns=.*Observed.*Expected.*<\/svg>\n$/);
  });

  test('sound is the first channel by default, and the seconds round a finding', async () => {
    const first = await exported(open, { format: 'amr', track: trackOf(open, 'uplink air').id });
    expect((await exported(open, { format: 'amr' })).equals(first)).toBe(true);
    const onset = analysis.findings.find(({ rule }) => rule === 'onset-missing')!;
    expect(await exported(open, { format: 'wav', finding: onset.id })).toHaveLength(44 + 201 * 160 * 2);
  });

  test('findings are chosen by number or rule, tracks by tap and direction, and a wrong name lists the right ones', () => {
    const { id, channel } = analysis.findings.find(({ rule }) => rule === 'onset-missing')!;
    expect(scopeChosen(analysis, { finding: 'onset-missing' }).finding).toBe(id);
    expect(scopeChosen(analysis, { finding: String(id + 1) }).finding).toBe(id);
    expect(scopeChosen(analysis, { tap: 'rtp', direction: 'downlink' }).track).toBe(trackOf(open, 'downlink rtp').id);
    expect(() => scopeChosen(analysis, { channel: 'ts6' })).toThrow(`The capture has ${channel.id}, `);
    expect(() => scopeChosen(analysis, { finding: '99' })).toThrow(/no finding 99\. The capture has 1 \(/);
    expect(() => scopeChosen(analysis, { finding: 'onset-missing', occurrence: 9 })).toThrow('only 1 occurrence');
    expect(() => scopeChosen(analysis, { tap: 'phy' })).toThrow('It has UL air, UL RTP, DL RTP, DL air.');
    expect(() => scopeChosen(analysis, { from: 5, to: 4 })).toThrow('No time lies between');
    expect(() => scopeChosen(analysis, { from: 900, to: 1000 })).toThrow('has nothing then: it runs from');
  });
});

test('a capture without speech gives a report and an empty table, but no ladder or sound', async () => {
  const open = await openBytes(toPcap([{ time: 0, bytes: new Uint8Array(60) }]));
  expect((await exported(open, { format: 'html' })).toString()).toContain('<p class="verdict');
  expect((await exported(open, { format: 'csv' })).toString().split('\r\n')).toHaveLength(2);
  for (const format of ['svg', 'wav'] as const)
    await expect(exported(open, { format })).rejects.toThrow('no speech channel');
});

describe('text from a capture or a file name stays text', async () => {
  const markup = '"><img onerror=x>&\x1b[2J\u202e';
  const open = await openCalls({ rate: 'full', uplink: 'talk 30, pause 30, talk 30', faults: { mobile: omit(41) } });
  open.summary.files[0].name = `/home/someone/${markup}.pcap`;
  open.summary.warnings.push(markup);
  Object.assign(open.analysis.channels[0], { label: markup, place: `=cmd|${markup}`, notes: [markup] });

  test.each(['html', 'svg'] as const)('in %s', async (format) => {
    const text = (await exported(open, { format })).toString();
    expect(text).toContain('&quot;&gt;&lt;img onerror=x&gt;&amp; [2J');
    for (const raw of ['<img', '\x1b', '\u202e', 'someone']) expect(text).not.toContain(raw);
  });

  test('in CSV', async () => {
    expect((await exported(open, { format: 'csv' })).toString()).toContain(`,"'=cmd|""><img onerror=x>& [2J ",`);
    const fields = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', 'a;=1', 'a\r\n=1', 'a-b', -1.5].map(csvField);
    expect(fields).toEqual(["'=1+1", "'+1", "'-1", "'@SUM(A1)", "' =1", `"a;'=1"`, 'a  =1', 'a-b', '-1.5']);
  });
});
