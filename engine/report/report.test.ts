import { stripVTControlCharacters } from 'node:util';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../capture/memory-source';
import { packetsAt, pcapOf, sampleBytes } from '../../capture/testing/captures';
import { DEFAULT_OPTIONS } from '../../correlator/options';
import { HYPERFRAME } from '../../dissectors/um/multiframe';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import { scopeChosen } from '../export/choice';
import { analyzeCapture } from '../open-capture';
import { framesOf } from './frames';
import { frameJsonLines, frameLines } from './frames-text';
import { reportOf } from './report';
import { reportLines } from './report-text';
import { terminalSafeJson } from './terminal-text';

const PLAIN = { colour: false, width: 100 };
const analyze = (name: string, bytes: Uint8Array) => analyzeCapture([memorySource(name, bytes)], DEFAULT_OPTIONS);
const capture = await analyze('call.pcap', sampleBytes('afs-faults'));
const report = reportOf(capture);

describe('the report', () => {
  it('is plain data with the names that scripts rely on', () => {
    expect(JSON.parse(terminalSafeJson(report))).toEqual(report);
    const has = (object, names: string) =>
      expect(Object.keys(object)).toEqual(expect.arrayContaining(names.split(' ')));
    expect(report).toMatchObject({ schema: 1, capture: { packets: capture.summary.packets, truncated: false } });
    has(report.streams[0], 'ssrc source destination payloadType codec packing packets duplicates lost markers counts');
    has(report.channels[0], 'id timeslot subchannel rate tracks');
    has(report.channels[0].tracks[0], 'tap direction ssrc counts');
    has(report.findings[0], 'number rule severity channel tap direction packets blame message');
  });

  it('spells out each finding within the width, and colour changes no word', () => {
    const lines = reportLines(report, PLAIN, false);
    expect(lines.filter((line) => line.length > PLAIN.width)).toEqual([]);
    const text = lines.join(' ').replace(/ +/g, ' ');
    for (const { rule, message, heard, packets } of report.findings) {
      for (const part of [rule, message, heard, String(packets[0])]) expect(text).toContain(part);
    }
    const coloured = reportLines(report, { ...PLAIN, colour: true }, false);
    expect(coloured).not.toEqual(lines);
    expect(coloured.map((line) => stripVTControlCharacters(line))).toEqual(lines);
  });

  it('numbers the findings as export counts them', () => {
    const text = reportLines(report, PLAIN, true).join('\n');
    expect(report.findings.map(({ number }) => number).slice(0, 3)).toEqual([1, 2, 3]);
    for (const { number, severity, rule, message } of report.findings) {
      const { finding } = scopeChosen(capture.analysis, { finding: String(number) });
      expect(capture.analysis.findings[finding!]).toMatchObject({ rule, message });
      expect(text).toContain(` ${number}. ${severity}  ${rule} `);
    }
  });

  it('says where each consequence shows', () => {
    const consequence = { rule: 'marker-missing', tap: 'rtp', count: 2 };
    const consequences = [false, true].map((onOtherLeg) => ({ ...consequence, onOtherLeg }));
    const lines = reportLines({ ...report, findings: [{ ...report.findings[0], consequences }] }, PLAIN, true);
    expect(lines.join('\n')).toContain('marker-missing (2 on rtp) and marker-missing (2 on the other leg)');
  });

  it('shortens long lists unless all is asked for', () => {
    const many = { ...report, findings: Array(40).fill(report.findings[0]) };
    const count = (showAll) => reportLines(many, PLAIN, showAll).filter((line) => line.includes('heard as')).length;
    expect([count(false), count(true)]).toEqual([30, 40]);
  });

  it('keeps control characters in names and capture text from the terminal', () => {
    const hostile = '\x1b]0;x\x07\n\x9b2J\u202e';
    const [channel] = report.channels;
    const tainted = {
      ...report,
      capture: { ...report.capture, files: [{ ...report.capture.files[0], name: hostile }] },
      channels: [{ ...channel, place: hostile, notes: [hostile] }],
    };
    for (const text of [reportLines(tainted, PLAIN, true).join(''), terminalSafeJson(tainted)]) {
      expect(text).not.toMatch(/[\p{Cc}\u202e]/u);
      expect(text).toContain('\\u009b2J');
    }
  });

  it('says what a capture without speech holds, and what to capture', async () => {
    const text = reportLines(reportOf(await analyze('other.pcap', pcapOf(packetsAt([0, 1])))), PLAIN, false).join(' ');
    expect(text).toMatch(/No GSM speech.*The packets are .* \(2\).*tcpdump/);
  });
});

describe('frames', () => {
  it("add up to each track's counts", () => {
    for (const { tap, direction, counts } of report.channels[0].tracks) {
      const tally = {};
      for (const { kind, flags } of framesOf(capture.analysis, { channel: report.channels[0].id, tap, direction })) {
        if (!flags.includes('inhibited')) tally[kind] = (tally[kind] ?? 0) + 1;
      }
      expect(tally).toEqual(counts);
    }
  });

  it('mark a missing SID_UPDATE at the frame after the gap', () => {
    const frames = [...framesOf(capture.analysis, { tap: 'air', direction: 'uplink' })];
    const marked = frames.filter(({ findings }) => findings.includes('sid-update-missing'));
    expect(marked).toMatchObject([{ kind: 'sid_update', distance: 16 }]);
    expect([...frameLines(marked, 10, PLAIN)][1]).toMatch(/uplink air .* \+16 +SID_UPDATE +! sid-update-missing$/);
  });

  it('have frame numbers that wrap with the hyperframe', async () => {
    const call = buildFrames([{ rate: 'full', uplink: 'talk 100' }], HYPERFRAME - 26 * 8);
    const { analysis } = await analyze('wrap.pcap', toPcap(call));
    const numbers = [...framesOf(analysis, { tap: 'air', direction: 'uplink' })].map((frame) => frame.frameNumber);
    expect(numbers[numbers.indexOf(HYPERFRAME - 5) + 1]).toBe(0);
  });

  it.each([0, 1, 3])('make one JSON object of %i frames, with one a line', (count) => {
    const frames = [...framesOf(capture.analysis, {})].slice(0, count);
    const lines = [...frameJsonLines(frames)];
    expect([JSON.parse(lines.join('\n')), lines.length]).toEqual([{ schema: 1, frames }, count + 2]);
  });
});
