import { expect, test } from 'vitest';
import { Dissector } from '../../dissectors/dissector';
import { packetsOf } from '../../dissectors/testing/packets';
import { sinkOf } from '../../engine/packets/reread';
import { buildFrames } from '../../samples/builder/build-capture';
import { type CallScript, mediaEnds, type TimedFrame, withDefaults } from '../../samples/builder/call';
import { TcpConnection } from '../../samples/builder/network';
import { identityOf } from '../../samples/builder/rsl';
import { merged, type MgcpCommand, mgcpFrames, mgcpTexts } from '../../samples/builder/sessions';
import { DEFAULT_OPTIONS } from '../options';
import { StreamTable } from './stream-table';
import { CallRegistry } from '../signalling/call-registry';

function streamsOf(frames: TimedFrame[]) {
  const recordings = [];
  const ignore = () => {};
  const listener = { addStream: (recording) => recordings.push(recording), dropStream: ignore };
  const table = new StreamTable([], new CallRegistry(ignore, ignore), listener);
  const sink = sinkOf({
    rtp: (packet) => table.rtp(packet),
    osmux: (batch) => table.osmux(batch),
    mgcp: (transaction) => table.sessions.gateways.mgcp(transaction),
  });
  const dissector = new Dissector(sink, DEFAULT_OPTIONS.ports);
  for (const packet of packetsOf(frames.map(({ bytes }) => bytes))) dissector.dissect(packet);
  for (const recording of recordings) table.finish(recording);
  return table.describe(recordings);
}

const CALL: CallScript = { rate: 'full', uplink: 'talk 30', downlink: 'talk 30', sources: ['rtp'] };

function connect(call: CallScript, more: Partial<MgcpCommand> = {}, circuit?: number): MgcpCommand {
  const { bts, gateway } = mediaEnds(withDefaults(call));
  const ends = { local: { endpoint: gateway, circuit }, remote: { endpoint: bts, circuit } };
  return { verb: 'CRCX', endpoint: 1, connection: `A${call.timeslot ?? 0}`, mode: 'sendrecv', ...ends, ...more };
}

test('the connections of one endpoint share a leg, and each stream has its sender', () => {
  const calls = [2, 3, 4].map((timeslot) => ({ ...CALL, timeslot }));
  const signalling = mgcpFrames([
    [-9, connect(calls[0], { isChosen: true })],
    [-8, connect(calls[1])],
    [-7, connect(calls[2], { endpoint: 2, isChosen: true })],
  ]);
  const streams = streamsOf(merged(signalling, buildFrames(calls)));
  const [sent, received] = ['gateway', 'gateway-peer'].map((role) => streams.filter((one) => one.senderRole === role));
  expect(sent.map(({ flow }) => flow.source.address)).toEqual(Array(3).fill('192.0.2.1'));
  const [first, second, third] = sent.map(({ gatewayLegs }) => gatewayLegs.source);
  expect(second).toBe(first);
  expect(third).not.toBe(first);
  expect(received.map(({ gatewayLegs }) => gatewayLegs)).toEqual(
    [first, second, third].map((destination) => ({ source: null, destination })),
  );
});

test('a command that the gateway refuses says nothing', () => {
  const streams = streamsOf(merged(mgcpFrames([[-9, connect(CALL, { code: 510 })]]), buildFrames([CALL])));
  expect(streams.map(({ senderRole }) => senderRole)).toEqual([null, null]);
});

test.each([true, false])('a circuit id that is handed out anew starts a new stream (DLCX captured: %s)', (hasEnd) => {
  const call: CallScript = { ...CALL, sources: ['osmux'] };
  const signalling = mgcpFrames([
    [-9, connect(call, { isChosen: true }, 20)],
    ...(hasEnd ? [[40, { verb: 'DLCX', endpoint: 1 }] as const] : []),
    [50, connect(call, { isChosen: true, connection: 'B' }, 20)],
  ]);
  const streams = streamsOf(merged(signalling, buildFrames([call, { ...call, start: 60 }])));
  const legs = streams.map(({ gatewayLegs }) => gatewayLegs.source ?? gatewayLegs.destination);
  expect(legs).toEqual([legs[0], legs[0], legs[2], legs[2]]);
  expect(legs[0]).not.toBe(legs[2]);
});

test('MGCP is read inside IPA too', () => {
  const link = new TcpConnection([
    { address: '192.0.2.2', port: 40_000 },
    { address: '192.0.2.1', port: 3003 },
  ]);
  const opening = link.frameFrom(0, identityOf(0, 0));
  const messages = mgcpTexts(1, connect(CALL)).map((text, side) => {
    const header = [(text.length + 1) >> 8, (text.length + 1) & 0xff, 0xee, 0x01];
    return link.frameFrom(side as 0 | 1, Uint8Array.from([...header, ...Buffer.from(text)]));
  });
  const streams = streamsOf([...[opening, ...messages].map((bytes) => ({ time: 0, bytes })), ...buildFrames([CALL])]);
  expect(streams.map(({ senderRole }) => senderRole)).toEqual(['gateway', 'gateway-peer']);
});
