import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { capturePaths } from './arguments';

it.each([
  ['packaged', true, ['dtxscope', 'a.pcap', '--no-sandbox', '/b.pcap'], ['/here/a.pcap', '/b.pcap']],
  ['from a checkout', false, ['electron', '--inspect=0', '.', 'a.pcap'], ['/here/a.pcap']],
  ['after --', true, ['dtxscope', '--', '-odd.pcap'], ['/here/-odd.pcap']],
  ['from a file manager', true, ['dtxscope', pathToFileURL('/cell 7/a.pcap').href], ['/cell 7/a.pcap']],
  ['with none', false, ['electron', '.'], []],
])('finds the captures on a command line: %s', (_name, packaged, argv, paths) => {
  expect(capturePaths(argv, '/here', packaged)).toEqual(paths.map((path) => resolve(path)));
});
