// Every kind of source watches the same call.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { capturers, start, until, Watch } from './processes';
import type { Sshd } from './sshd';
import { FAULT, sendCall } from './traffic';

const DUE_MILLISECONDS = 2000;
/** For Node to start, and for the last packets to pass through a file. */
const SETTLING_MILLISECONDS = 1500;

export async function checkSources(scratch: string, sshd: Sshd): Promise<void> {
  const [files, saved, onlyTcpdump] = ['files', 'saved', 'only-tcpdump'].map((name) => join(scratch, name));
  for (const folder of [files, onlyTcpdump]) mkdirSync(folder);
  symlinkSync(execFileSync('which', ['tcpdump'], { encoding: 'utf8' }).trim(), join(onlyTcpdump, 'tcpdump'));
  const tcpdump = ['tcpdump', '-i', 'lo', '-Z', 'root', '-U', '--immediate-mode', '-s', '9216', '-B', '16384'];
  const [sized, timed] = ['sized.pcap', 'timed-%H%M%S.pcap'].map((name) => join(files, name));
  const writers = [['-'], [sized, '-C', '1', '-W', '2'], [timed, '-G', '1']].map((output) =>
    start([...tcpdump, '-w', ...output, 'udp and not port 514']),
  );
  await until('tcpdump has made its files', () => readdirSync(files).length >= 2);

  const watches = {
    'standard input': new Watch(['-']),
    'tcpdump -C -W': new Watch([sized]),
    'tcpdump -G': new Watch([timed]),
    dumpcap: new Watch(['-i', 'lo']),
    tcpdump: new Watch(['lo'], { PATH: onlyTcpdump }),
    ssh: new Watch(['ssh://root@bts', '--save-faulty', saved], sshd.env),
  };
  writers[0].stdout.pipe(watches['standard input'].child.stdin);
  await until('all are capturing', () => capturers() === writers.length + 3);
  await sleep(SETTLING_MILLISECONDS);
  const sent = await sendCall();
  await sleep(SETTLING_MILLISECONDS);
  for (const { child } of Object.values(watches)) child.kill('SIGINT');

  for (const [name, watch] of Object.entries(watches)) {
    assert.equal(await watch.status(), 0, `${name}: ${watch.stderr}`);
    const { capture, warnings } = watch.report;
    const datagrams = capture.protocols.filter(({ protocol }) => !['ICMP', 'TCP'].includes(protocol));
    assert.equal(
      datagrams.reduce((sum, { packets }) => sum + packets, 0),
      sent,
      `${name}: ${JSON.stringify(datagrams)}`,
    );
    assert.deepEqual([warnings, watch.stderr], [[], ''], name);
    const finding = watch.events.find((event) => event.event === 'finding' && event.rule === FAULT);
    assert.ok(finding?.event === 'finding' && finding.provisional, `${name} did not tell the fault during the call.`);
    const delay = finding.printedAt - Date.parse(finding.at ?? '');
    assert.ok(delay < DUE_MILLISECONDS, `${name} told the fault only after ${delay} ms.`);
    console.log(`${name}: all ${sent} datagrams, and the fault after ${delay} ms.`);
  }
  assert.ok(!watches.ssh.report.capture.protocols.some(({ protocol }) => protocol === 'TCP'), 'ssh captured itself.');
  assert.match(readdirSync(saved).join(), new RegExp(`^[^,]*${FAULT}\\.pcapng$`));
  for (const writer of writers) writer.kill();
  await until('every capture program has ended', () => capturers() === 0);
}
