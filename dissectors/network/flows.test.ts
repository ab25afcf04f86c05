import { expect, it } from 'vitest';
import { KNOWN_PROTOCOLS } from '../known-protocols';
import { Protocol } from '../protocol';
import { Cursor } from './cursor';
import { FlowTable } from './flows';

/** Whatever the addresses, their words are the same, as when two hashes agree by chance. */
function cursorAt(addresses, sourcePort = 4000) {
  const ends = { addressBytes: Uint8Array.from(addresses), addressLength: addresses.length / 2, sourcePort };
  return Object.assign(new Cursor(KNOWN_PROTOCOLS), ends, { sourceWord: 1, destinationWord: 2 });
}

it('tells flows apart whose addresses hash alike, and TCP from UDP', () => {
  const table = new FlowTable();
  const cursors = [[0, 0, 0, 1, 0, 0, 0, 2], Array(32).fill(1), Array(32).fill(1).with(17, 2)].map((each) =>
    cursorAt(each),
  );
  const flows = cursors.map((cursor) => {
    expect(table.find(cursor, Protocol.Udp)).toBeNull();
    return table.add(cursor, Protocol.Udp);
  });
  expect(cursors.map((cursor) => table.find(cursor, Protocol.Udp).id)).toEqual(flows.map(({ id }) => id));
  expect(table.find(cursors[0], Protocol.Tcp)).toBeNull();
});

it('finds every flow after it has grown, and those that were heard after the others are forgotten', () => {
  const table = new FlowTable();
  const cursors = Array.from({ length: 3000 }, (_, port) => cursorAt([0, 0, 0, 1, 0, 0, 0, 2], port));
  const idsOf = (some) => some.map((cursor) => table.find(cursor, Protocol.Udp)?.id ?? null);
  for (const cursor of cursors) table.add(cursor, Protocol.Udp);
  expect(idsOf(cursors)).toEqual([...cursors.keys()]);

  table.forgetSilent(() => true);
  idsOf([cursors[7]]);
  table.forgetSilent(() => true);
  expect(idsOf(cursors.slice(6, 9))).toEqual([null, 7, null]);
});
