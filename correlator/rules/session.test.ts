import { describe, expect, test } from 'vitest';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { lose, renumber, rewrite } from '../../samples/builder/faults';
import { bundle } from '../../samples/builder/payloads';
import { mediaOf, merged, mgcpFrames, SipCall, withSip } from '../../samples/builder/sessions';
import { alarmsOf, analyseCalls, analyseFrames, findingsOf } from '../testing/analyse';

const TALK = 'talk 100, pause 40, talk 100, pause 40, talk 100, pause 40, talk 180';
const RSL = { sources: ['rsl', 'rtp'] } as const;

const call = (faults: CallScript['faults'], more: Partial<CallScript> = {}): CallScript => ({
  rate: 'full',
  uplink: TALK,
  downlink: TALK,
  sources: ['rtp'],
  faults,
  ...more,
});
const periods = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const stop =
  (first: number, last = 600) =>
  (packets) => {
    lose(...periods(first, last))(packets);
    renumber(packets);
  };
const of = (rule: string, { findings }) =>
  findings.filter((finding) => finding.rule === rule).map(({ severity, blame }) => `${severity} ${blame}`);

/** Puts call control messages of these types in place of those that the builder sends on the FACCH. */
function withCallControl(script: CallScript, types: number[]) {
  const frames = buildFrames([script]);
  const startDtmf = Buffer.from([0x03, 0x35, 0x2c, 0x31]);
  const messages = frames.filter(({ bytes }) => Buffer.from(bytes).subarray(-4).equals(startDtmf));
  expect(messages).toHaveLength(types.length);
  messages.forEach(({ bytes }, index) => (bytes[bytes.length - 3] = types[index]));
  return frames;
}

describe('one-way audio', () => {
  test.each([
    ['the downlink never starts', call({ downlinkRtp: stop(0) }, RSL), 'error mgw'],
    ['the uplink never starts', call({ uplinkRtp: stop(0) }, RSL), 'error ms-radio-or-bts'],
    ['the downlink stops', call({ downlinkRtp: stop(120) }, RSL), 'error mgw'],
    ['the downlink stops and comes back', call({ downlinkRtp: stop(50, 350) }, RSL), 'error mgw'],
    ['the downlink is lost', call({ downlinkRtp: lose(...periods(50, 350)) }, RSL), 'error transport'],
    ['a direction stops, without signalling', call({ downlinkRtp: stop(120) }), 'warning sender'],
    [
      'the air has what the capture lacks',
      call({ downlinkRtp: stop(0) }, { sources: ['rsl', 'rtp', 'trxd'] }),
      'info capture',
    ],
  ])('%s', async (_, script, expected) => {
    expect(of('one-way-audio', await analyseCalls(script))).toEqual([expected]);
  });

  test('is an error in a SIP call that was answered', async () => {
    expect(of('one-way-audio', await analyseFrames(withSip(call({ downlinkRtp: stop(0) }))))).toEqual(['error sender']);
  });

  test('is only remarked on where no signalling shows a call', async () => {
    const { findings, channels } = await analyseCalls(call({ downlinkRtp: stop(0) }));
    expect(findings).toEqual([]);
    expect(channels[0].notes).toEqual([expect.stringContaining('one direction only')]);
  });

  test('is a note behind a mirror port that copies one direction', async () => {
    const fromBts = buildFrames([call({}, RSL)]).filter(({ bytes }) => bytes[29] === 10);
    expect(findingsOf(await analyseFrames(fromBts))).toEqual(['one-way-audio info uplink rtp']);
  });

  test('is not a time that the capture lacks altogether', async () => {
    const frames = buildFrames([call({}, RSL)]).filter(({ time }) => time < 1 || time > 8);
    expect(of('one-way-audio', await analyseFrames(frames))).toEqual([]);
  });

  test('is not the long pause of a sender without updates', async () => {
    const script = call({ downlinkRtp: stop(51, 449) }, { ...RSL, downlink: 'talk 50, pause 400, talk 150' });
    expect(alarmsOf(await analyseCalls(script))).toEqual([]);
  });

  test('is not a direction in another codec', async () => {
    const pcma = rewrite(0, Infinity, (packet) =>
      Object.assign(packet, { payloadType: 8, payload: new Uint8Array(160) }),
    );
    const analysis = await analyseCalls(call({ downlinkRtp: pcma }, RSL));
    expect(findingsOf(analysis)).toEqual([]);
    expect(analysis.warnings).toEqual([expect.stringMatching(/asks for AMR, .* holds PCMA/)]);
  });
});

describe('no alarm comes of', () => {
  test('early media in SIP', async () => {
    const script = call({ uplinkRtp: stop(0, 419) });
    const [offer, answer] = mediaOf(script);
    const dialog = new SipCall()
      .request(-9, 'INVITE', offer)
      .respond(-5, '183 Progress', answer)
      .respond(418, '200 OK', answer);
    expect(findingsOf(await analyseFrames(merged(dialog.frames, buildFrames([script]))))).toEqual([]);
  });

  test.each([
    ['a=inactive', { attributes: ['inactive'] }, { uplinkRtp: stop(50, 449), downlinkRtp: stop(50, 449) }],
    ['a=sendonly', { attributes: ['sendonly'] }, { downlinkRtp: stop(50, 449) }],
    ['c=0.0.0.0', { endpoint: { address: '0.0.0.0', port: 9 } }, { downlinkRtp: lose(...periods(50, 449)) }],
  ])('a hold by %s', async (_, held, faults) => {
    const script = call(faults);
    const [caller, callee] = mediaOf(script);
    const frames = withSip(script, {}, (dialog) =>
      dialog.agree(48, { ...caller, ...held }, callee).agree(447, caller, callee),
    );
    expect(findingsOf(await analyseFrames(frames))).toEqual([]);
    expect(alarmsOf(await analyseFrames(withSip(script)))).not.toEqual([]);
  });

  test("a hold by MGCP's mode", async () => {
    const script = call({ downlinkRtp: stop(50, 449) });
    const [remote, local] = mediaOf(script);
    const connection = { endpoint: 1, connection: 'A' };
    const signalling = mgcpFrames([
      [-5, { verb: 'CRCX', ...connection, mode: 'sendrecv', local, remote }],
      [49, { verb: 'MDCX', ...connection, mode: 'recvonly' }],
      [448, { verb: 'MDCX', ...connection, mode: 'sendrecv' }],
    ]);
    expect(findingsOf(await analyseFrames(merged(signalling, buildFrames([script]))))).toEqual([]);
  });

  test.each([
    ['a call that rings', 0, [0x01, 0x07]],
    ['a hold by the mobile', 50, [0x18, 0x1d]],
  ])('%s, as call control shows', async (_, first, types) => {
    const script = call(
      { downlinkRtp: stop(first, 449) },
      { ...RSL, uplink: 'talk 45, facch, talk 399, facch, talk 150' },
    );
    expect(findingsOf(await analyseFrames(withCallControl(script, types)))).toEqual([]);
    expect(of('one-way-audio', await analyseCalls(script))).toEqual(['error mgw']);
  });

  test('an announcement with its own SSRC', async () => {
    const announce = rewrite(160, 459, (packet) =>
      Object.assign(packet, { ssrc: 7, timestamp: packet.timestamp + 12_345 }),
    );
    expect(findingsOf(await analyseCalls(call({ downlinkRtp: announce }, RSL)))).toEqual([]);
  });
});

describe('unusable speech', () => {
  const damage = (isHit: (period: number) => boolean) =>
    rewrite(0, Infinity, (packet) => (packet.frames[0].good = !isHit(packet.period)));
  const badSpeech = { frameType: 2, good: false, bits: new Uint8Array(15) };

  test.each([
    ['all of the downlink', { downlinkRtp: damage(() => true) }, ['error mgw']],
    [
      'two in three uplink frames for a while',
      { uplinkRtp: damage((period) => period > 250 && period % 3 > 0) },
      ['error ms-radio-or-bts'],
    ],
    ['one frame in three', { uplinkRtp: damage((period) => period % 3 === 0) }, []],
  ])('%s', async (_, faults, expected) => {
    expect(of('speech-unusable', await analyseCalls(call(faults, RSL)))).toEqual(expected);
  });

  test('is not the bad frames with which a BTS fills a pause', async () => {
    const fill = (packets) => {
      const idle = periods(0, 449).filter((period) => !packets.some((packet) => packet.period === period));
      packets.push(...idle.map((period) => ({ ...packets[1], period, timestamp: period * 160, frames: [badSpeech] })));
      renumber(packets);
    };
    const script = call({ uplinkRtp: fill }, { ...RSL, uplink: 'talk 50, pause 400, talk 150' });
    expect(of('speech-unusable', await analyseCalls(script))).toEqual([]);
  });
});

test.each([
  ['a higher mode than the sender uses', () => 7, []],
  ['a mode outside the set', () => 1, []],
  ['a lower mode for moments only', (period) => (period % 80 < 40 ? 2 : 4), []],
  ['two lower modes in turn', (period) => (period % 40 < 20 ? 0 : 2), ['warning mgw']],
])('a CMR for %s', async (_, cmrAt, expected) => {
  const ask = rewrite(0, Infinity, (packet) => (packet.cmr = cmrAt(packet.period)));
  const script = call({ uplinkRtp: ask }, { ...RSL, codecSet: [0, 2, 4, 7], downlink: `mode 7.4, ${TALK}` });
  expect(of('cmr-ignored', await analyseCalls(script))).toEqual(expected);
});

describe("the receiver's SDP", () => {
  const changing = (modes: string[], frames: number) =>
    call(
      {},
      { codecSet: [0, 2, 4], uplink: modes.map((mode) => `mode ${mode}, talk ${frames}`).join(), downlink: 'talk 60' },
    );
  const STEPS = ['4.75', '5.9', '7.4', '5.9', '4.75'];
  const messagesOf = async (script: CallScript, terms) =>
    (await analyseFrames(withSip(script, terms))).findings.map(({ message }) => message);

  test.each([
    ['mode-set', changing(STEPS, 10), { parameters: 'octet-align=1;mode-set=0,2' }],
    [
      'mode-change-neighbor',
      changing(['4.75', '7.4', '4.75'], 10),
      { parameters: 'octet-align=1;mode-set=0,2,4;mode-change-neighbor=1' },
    ],
    ['mode-change-period', changing(STEPS, 10), { parameters: 'octet-align=1;mode-change-period=4' }],
    ['maxptime', call({ uplinkRtp: bundle({ frames: 3 }) }), { attributes: ['maxptime:40'] }],
  ])('is broken in its %s', async (name, script, terms) => {
    expect(await messagesOf(script, terms)).toEqual([
      expect.stringContaining(name === 'mode-set' ? 'allows only 4.75 and 5.9' : name),
    ]);
  });

  test('is kept by a stream that goes to its limits', async () => {
    const script = { ...changing(STEPS, 10), faults: { uplinkRtp: bundle({ frames: 2 }) } };
    const parameters = 'octet-align=1;mode-set=0,2,4;mode-change-period=2;mode-change-neighbor=1';
    expect(await messagesOf(script, { parameters, attributes: ['maxptime:40'] })).toEqual([]);
  });

  test('does not change by an offer that is refused', async () => {
    const script = call({});
    const [offer] = mediaOf(script, { encoding: 'AMR-WB/16000' });
    const frames = withSip(script, {}, (dialog) =>
      dialog.request(100, 'INVITE', offer).respond(101, '488 Not Acceptable Here'),
    );
    expect(findingsOf(await analyseFrames(frames))).toEqual([]);
  });
});
