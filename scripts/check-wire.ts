// Holds our wire formats against tshark and the Osmocom libraries: our builder and our reader can be wrong alike.
//   npm run check:wire
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkConstants } from './check-wire/constants';
import { checkDeclarations } from './check-wire/declarations';
import { MissingPeer } from './check-wire/peers';
import { checkPackets } from './check-wire/packets';
import { checkTables } from './check-wire/tables';
import { Tally } from './check-wire/tally';
import { sharedFields } from './check-wire/tshark';

const folder = mkdtempSync(join(tmpdir(), 'dtxscope-wire-'));
const tally = new Tally();
try {
  const fields = await sharedFields();
  await checkConstants(tally, folder);
  await checkTables(tally, folder);
  await checkDeclarations(tally, fields);
  await checkPackets(tally, fields, folder);
  console.log(tally.lines().join('\n'));
  process.exitCode = tally.holds ? 0 : 1;
} catch (error) {
  if (!(error instanceof MissingPeer)) throw error;
  console.error(error.message);
  process.exitCode = 2;
} finally {
  rmSync(folder, { recursive: true });
}
