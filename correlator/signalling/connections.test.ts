import { describe, expect, it } from 'vitest';
import { GsmtapChannel, GsmtapMask, GsmtapType } from '../../dissectors/protocols/gsmtap/header';
import { datagram, filled, gsmtap, join, type Part } from '../../dissectors/testing/packets';
import { Abis, sdcch, tchOf } from '../../samples/builder/abis';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript, TimedFrame } from '../../samples/builder/call';
import { LAYER3 } from '../../samples/builder/layer3';
import type { Frame } from '../../samples/builder/script';
import { merged, withSip } from '../../samples/builder/sessions';
import { buildSite } from '../../samples/builder/site';
import type { Analysis } from '../model';
import { alarmsOf, analyseFrames, findingsOf } from '../testing/analyse';
import { TmsiDirectory } from './tmsi-directory';

const ANN = { imsi: '001010000000001', tmsi: '0x0000000a', imei: '0010100100000101', number: '447700900001' };
const BOB = { imsi: '001010000000002', tmsi: '0x0000000b', imei: '0010200200000201', number: '447700900002' };
const [IP_PROTOCOL_AT, TCP] = [23, 6];
const LENGTH = 60;
const TALK = 'talk 30, pause 20, talk 10';

function call(start: number, more: Partial<CallScript> = {}): CallScript {
  return { rate: 'full', uplink: TALK, downlink: TALK, sources: ['rsl', 'rtp'], start, ...more };
}

/** Sets a call up on an SDCCH, which it returns. */
function dial(abis: Abis, period: number, who: typeof ANN, bts = 0, subchannel = 0) {
  const channel = sdcch(bts, subchannel);
  abis
    .open(period, channel, LAYER3.serviceRequest({ tmsi: who.tmsi }))
    .fromMobile(period + 2, channel, LAYER3.identityResponse({ imsi: who.imsi }))
    .fromMobile(period + 3, channel, LAYER3.cipheringComplete(who.imei))
    .fromMobile(period + 4, channel, LAYER3.setupTo(who.number));
  return channel;
}

function analyse(calls: CallScript[], abis: Abis) {
  return analyseFrames(buildFrames(calls, undefined, abis.events));
}

function inOrder({ channels }: Analysis) {
  return channels.toSorted((first, second) => first.tracks[0].startTime - second.tracks[0].startTime);
}

const subscribersOf = (analysis: Analysis) => inOrder(analysis).map(({ subscriber }) => subscriber);
const endingsOf = (analysis: Analysis) => inOrder(analysis).map(({ ending }) => ending);
const callCountOf = ({ channels }: Analysis) => new Set(channels.map((channel) => channel.call)).size;

describe('a subscriber in RSL', () => {
  it('is followed through every call of a site', async () => {
    const { frames, calls } = buildSite();
    const analysis = await analyseFrames(frames);
    expect(alarmsOf(analysis)).toEqual([]);
    expect(callCountOf(analysis)).toBe(calls.length);
    for (const { subscriber, channels, isDropped } of calls) {
      const found = inOrder(analysis).filter((channel) => channel.subscriber?.imsi === subscriber.imsi);
      const endings = [...channels.slice(1).map(() => 'handover'), isDropped ? 'dropped' : 'normal'];
      expect(found).toMatchObject(endings.map((ending) => ({ subscriber, ending, call: found[0].call })));
      expect(found[0].tracks[0].startTime - found[0].requestTime!).toBeCloseTo(1.2, 0);
    }
  });

  it('is kept apart from one who gets the same timeslot and ARFCN on another BTS at that moment', async () => {
    const hopping = { trxs: 2, hsn: 5, maio: 1 };
    const [first, second] = [call(30, { hopping }), call(30, { hopping, bts: 1 })];
    const abis = new Abis();
    abis.move(dial(abis, 0, BOB, 1), second).move(dial(abis, 0, ANN), first);
    const { channels } = await analyse([first, second], abis);
    const on = (address: string) => channels.find(({ place }) => place.includes(address))?.subscriber;
    expect([on('192.0.2.10'), on('192.0.2.11')]).toEqual([ANN, BOB]);
  });

  it('is told by its MAIO from one on the same timeslot of the same BTS', async () => {
    const calls = [0, 1].map((trx) => call(30, { trx, hopping: { trxs: 2, hsn: 5, maio: trx } }));
    const abis = new Abis();
    abis.move(dial(abis, 0, BOB, 0, 1), calls[1]).move(dial(abis, 0, ANN), calls[0]);
    const { channels } = await analyse(calls, abis);
    expect(channels).toMatchObject([
      { trx: 0, subscriber: ANN },
      { trx: 1, subscriber: BOB },
    ]);
  });

  it('goes to neither channel where two fit', async () => {
    const calls = [0, 1].map((trx) => call(30, { trx, hopping: { trxs: 2, hsn: 5, maio: 0 } }));
    const abis = new Abis();
    abis.move(dial(abis, 0, BOB, 0, 1), calls[1]).move(dial(abis, 0, ANN), calls[0]);
    expect(subscribersOf(await analyse(calls, abis))).toEqual([null, null]);
  });

  it('may ask for its call on the TCH itself, whose mode is then changed', async () => {
    const tch = tchOf(call(30));
    const abis = new Abis()
      .establish(26, tch, LAYER3.pagingResponse({ imsi: ANN.imsi }))
      .toMobile(27, tch, LAYER3.setupFrom(ANN.number))
      .toMobile(28, tch, LAYER3.modeModify(tch.description))
      .hangUp(30 + LENGTH, tch, 8);
    const { channels } = await analyse([call(30)], abis);
    expect(channels).toMatchObject([{ subscriber: { ...ANN, tmsi: null, imei: null }, ending: 'normal' }]);
  });

  it('is not given to the next call on its lchan', async () => {
    const abis = new Abis();
    abis.move(dial(abis, 0, ANN), call(30)).arrive(call(120));
    expect(subscribersOf(await analyse([call(30), call(120)], abis))).toEqual([ANN, null]);
  });

  it('is not given to the next user of its SDCCH, where the capture lacks the start of that', async () => {
    const abis = new Abis();
    abis.move(dial(abis, 0, ANN), call(30)).move(sdcch(0), call(900, { timeslot: 3 }));
    const analysis = await analyse([call(30), call(900, { timeslot: 3 })], abis);
    expect([subscribersOf(analysis), callCountOf(analysis)]).toEqual([[ANN, null], 2]);
  });

  it('keeps its number when a second call waits', async () => {
    const abis = new Abis();
    abis.move(dial(abis, 0, ANN), call(30)).toMobile(50, tchOf(call(30)), LAYER3.setupFrom(BOB.number, 1));
    expect(subscribersOf(await analyse([call(30)], abis))).toEqual([ANN]);
  });
});

describe('a TMSI', () => {
  const FRESH = '0x0000000c';

  async function imsiOfCaller(before: (abis: Abis) => void, tmsi: string, imei = ANN.imei) {
    const abis = new Abis();
    const earlier = dial(abis, 0, ANN);
    before(abis);
    abis.release(20, earlier).open(40, sdcch(1), LAYER3.serviceRequest({ tmsi }));
    abis.fromMobile(45, sdcch(1), LAYER3.cipheringComplete(imei)).move(sdcch(1), call(60, { bts: 1 }));
    return (await analyse([call(60, { bts: 1 })], abis)).channels[0].subscriber?.imsi;
  }

  it('brings the IMSI that an earlier connection tied to it, unless it comes in another handset', async () => {
    expect(await imsiOfCaller(() => {}, ANN.tmsi)).toBe(ANN.imsi);
    expect(await imsiOfCaller(() => {}, ANN.tmsi, BOB.imei)).toBeNull();
  });

  it('passes the IMSI on to the TMSI that replaces it', async () => {
    const reallocate = (abis: Abis) => abis.toMobile(10, sdcch(0), LAYER3.tmsiReallocation(FRESH));
    expect(await imsiOfCaller(reallocate, FRESH)).toBe(ANN.imsi);
    expect(await imsiOfCaller(reallocate, ANN.tmsi)).toBeNull();
  });

  it('loses the IMSI when it is given to somebody else', async () => {
    const other = sdcch(0, 1);
    const giveAway = (abis: Abis) =>
      abis
        .open(10, other, LAYER3.locationUpdate({ tmsi: BOB.tmsi }))
        .toMobile(15, other, LAYER3.locationAccept(ANN.tmsi));
    expect(await imsiOfCaller(giveAway, ANN.tmsi)).toBeNull();
  });

  it('of another location area is another person', async () => {
    const other = sdcch(0, 1);
    const visit = (abis: Abis) =>
      abis
        .open(10, other, LAYER3.locationUpdate({ tmsi: ANN.tmsi }, 2))
        .toMobile(15, other, LAYER3.locationAccept(FRESH));
    expect(await imsiOfCaller(visit, FRESH)).toBeNull();
  });

  it('is forgotten after hours, and when very many others have come', () => {
    const directory = new TmsiDirectory();
    const owner = { imsi: ANN.imsi, imei: null, area: null, time: 0 };
    for (let tmsi = 0; tmsi <= 100_000; tmsi++) directory.tie(String(tmsi), owner);
    expect([directory.ownerOf('0', 0), directory.ownerOf('1', 0), directory.ownerOf('1', 86_400)]).toEqual([
      null,
      owner,
      null,
    ]);
  });
});

describe('the end of a channel', () => {
  const [first, next] = [call(30), call(96, { bts: 1, handoverReference: 9 })];
  const [tch, end] = [tchOf(first), 30 + LENGTH];

  it.each<[string, Partial<CallScript>]>([
    ['only layer 3 shows the move', { sources: ['rsl', 'trxd'] }],
    ['only the gateway port shows whose RTP went before', { gateway: { address: '192.0.2.20', port: 4000 } }],
  ])('is a handover within one call, where the capture begins in mid-call and %s', async (_, taps) => {
    const abis = new Abis().move(tch, next).hangUp(96 + LENGTH, tchOf(next));
    const calls = [first, next].map((script) => ({ ...script, ...taps }));
    const isAfterSetUp = ({ time }: TimedFrame) => time > 0.8;
    const analysis = await analyseFrames(buildFrames(calls, undefined, abis.events).filter(isAfterSetUp));
    expect([endingsOf(analysis), callCountOf(analysis)]).toEqual([['handover', 'normal'], 1]);
    expect(analysis.channels[0]).toMatchObject({ subscriber: null, requestTime: null });
  });

  it('is a handover also where a hole in TCP holds the command back until the mobile has arrived', async () => {
    const abis = new Abis();
    abis.move(dial(abis, 0, ANN), first).move(tch, next);
    const isLost = ({ time, bytes }: TimedFrame) => bytes[IP_PROTOCOL_AT] === TCP && time > 1 && time < 1.1;
    const analysis = await analyseFrames(
      buildFrames([first, next], undefined, abis.events).filter((frame) => !isLost(frame)),
    );
    expect([subscribersOf(analysis), callCountOf(analysis)]).toEqual([[ANN, ANN], 1]);
  });

  it('is no handover to a channel with another reference', async () => {
    const abis = new Abis();
    abis
      .move(dial(abis, 0, ANN), first)
      .command(tch, { ...next, handoverReference: 10 })
      .arrive(next);
    const analysis = await analyse([first, next], abis);
    expect([subscribersOf(analysis), callCountOf(analysis)]).toEqual([[ANN, null], 2]);
  });

  const target = call(60, { bts: 1, handoverReference: 9, uplink: undefined, downlink: undefined });
  it.each<[string, string | null, (abis: Abis) => unknown]>([
    ['a hang-up', 'normal', (abis) => abis.hangUp(end, tch)],
    ['a radio link failure', 'dropped', (abis) => abis.lose(end, tch).toMobile(end + 1, tch, LAYER3.channelRelease())],
    [
      'a failure after the hang-up',
      'normal',
      (abis) => abis.fromMobile(end, tch, LAYER3.disconnect(0)).lose(end + 2, tch),
    ],
    ['a temporary failure of the network', 'dropped', (abis) => abis.toMobile(end, tch, LAYER3.disconnect(8, 41))],
    ['an abnormal release', 'dropped', (abis) => abis.toMobile(end, tch, LAYER3.channelRelease(3))],
    ['a release alone', null, () => {}],
    ['a handover out of the capture', 'handover', (abis) => abis.command(tch, { ...next, bts: 5 })],
    ['a handover that loses the mobile', 'dropped', (abis) => abis.command(tch, target)],
    [
      'a failed handover and a hang-up',
      'normal',
      (abis) =>
        abis.command(tch, target).establish(62, tch).fromMobile(63, tch, LAYER3.handoverFailure()).hangUp(end, tch),
    ],
  ])('after %s is %s', async (_, ending, goOn) => {
    const abis = new Abis();
    goOn(abis.move(dial(abis, 0, ANN), first));
    expect((await analyse([first, target], abis)).channels).toMatchObject([{ subscriber: ANN, ending }]);
  });
});

describe('GSMTAP', () => {
  const ARFCN = 12;
  const [UA, SABM] = [0x73, 0x3f];
  const heard = call(60, { sources: ['voice'] });

  function block(period: number, channel: number, timeslot: number, content: Part, arfcn = ARFCN): TimedFrame {
    const payload = join(content, filled(23 - join(content).length, 0x2b));
    const bytes = datagram(
      '192.0.2.10:50000',
      '192.0.2.1:4729',
      gsmtap(GsmtapType.Um, channel, payload, { timeslot, arfcn }),
    );
    return { time: period * 0.02, bytes };
  }
  const lapdm = (control: number, message: number[] = [], more = 0) => [
    1,
    control,
    (message.length << 2) | more | 1,
    message,
  ];
  const down = (period: number, control: number, message: number[]) =>
    block(period, GsmtapChannel.Sdcch8, 1, lapdm(control, message));
  const up = (period: number, control: number, message: number[], more = 0) =>
    block(period, GsmtapChannel.Sdcch8, 1, lapdm(control, message, more), ARFCN | GsmtapMask.Uplink);
  const facch = (period: number, timeslot: number, control: number, message?: number[]) =>
    block(period, GsmtapChannel.FacchFull, timeslot, lapdm(control, message));

  it('shows the subscriber of both directions, with a SETUP in two segments', async () => {
    const [request, setup] = [LAYER3.serviceRequest({ imsi: ANN.imsi }), LAYER3.setupTo(ANN.number)];
    const signalling = [
      up(0, SABM, request),
      down(2, UA, request),
      up(10, 0, setup.slice(0, 8), 2),
      up(20, 2, setup.slice(8)),
      down(50, 0, LAYER3.assignmentCommand(tchOf(heard).description)),
      facch(55, 2, UA),
      facch(120, 2, 0, LAYER3.disconnect(8)),
    ];
    const { channels } = await analyseFrames(merged(signalling, buildFrames([heard])));
    expect(channels).toMatchObject([
      { subscriber: { imsi: ANN.imsi, number: ANN.number }, requestTime: 0, ending: 'normal' },
    ]);
  });

  it('shows two mobiles that get one lchan in turn, from the downlink alone', async () => {
    const turn = (period: number, { tmsi }: typeof ANN) => [
      down(period, UA, LAYER3.pagingResponse({ tmsi })),
      down(period + 50, 0, LAYER3.assignmentCommand(tchOf(heard).description)),
    ];
    const frames = merged(turn(0, ANN), turn(240, BOB), buildFrames([heard, { ...heard, start: 300 }]));
    expect(subscribersOf(await analyseFrames(frames))).toMatchObject([{ tmsi: ANN.tmsi }, { tmsi: BOB.tmsi }]);
  });

  it('joins a channel that began before the capture to the one that it is handed over to', async () => {
    const next = { ...heard, start: 126, timeslot: 3 };
    const command = facch(118, 2, 0, LAYER3.handoverCommand(10, tchOf(next).description, 1));
    const analysis = await analyseFrames(merged([command], buildFrames([heard, next])));
    expect([endingsOf(analysis), callCountOf(analysis)]).toEqual([['handover', null], 1]);
  });

  it("gives the cell's DTX setting, by which a mobile may go on sending in its pauses", async () => {
    const keyed = (frames: Frame[]) => frames.forEach((frame) => frame.kind === 'none' && (frame.keyed = 'blank'));
    const bursts = buildFrames([call(0, { sources: ['gsmtap'], downlink: undefined, faults: { mobile: keyed } })]);
    const inCell = (dtx: number) =>
      analyseFrames(merged([block(-5, GsmtapChannel.Bcch, 0, LAYER3.systemInformation3(dtx))], bursts));
    const [shall, shallNot] = [await inCell(1), await inCell(2)];
    expect([shall, shallNot].map(({ channels }) => channels[0].cellDtx)).toEqual(['shall', 'shall-not']);
    expect(findingsOf(shall)).toHaveLength(1);
    expect(findingsOf(shallNot)).toEqual([]);
  });
});

it("takes each BTS's DTX setting from RSL, where system information 6 goes before 3", async () => {
  const abis = new Abis().broadcast(0, 0, { sacch: 1 }).broadcast(1, 0, { bcch: 0 }).broadcast(0, 1, { bcch: 0 });
  const analysis = await analyse([call(30), call(36, { rate: 'half', timeslot: 3 }), call(42, { bts: 1 })], abis);
  expect(inOrder(analysis).map(({ cellDtx }) => cellDtx)).toEqual(['shall', 'shall-not', 'may']);
});

it('gives a SIP call its parties, the time of its INVITE and its ending', async () => {
  const frames = withSip(call(30, { sources: ['rtp'] }), {}, (dialog) => dialog.request(30 + LENGTH + 5, 'BYE'));
  expect((await analyseFrames(frames)).channels).toMatchObject([
    { subscriber: null, sipParties: { from: 'caller', to: 'callee' }, requestTime: 0, ending: 'normal' },
  ]);
});
