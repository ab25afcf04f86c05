// Validates electron-builder.yml and packs the Linux app round a stand-in for Electron, so it needs no network.
// Then checks that it holds every file that the app loads and nothing else, and runs its command line.
import assert from 'node:assert/strict';
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { extractFile, listPackage, statFile } from '@electron/asar';
import { type AfterPackContext, Arch, build, Platform } from 'electron-builder';
import { appPaths } from '../backend/app-paths';
import { listBundledFiles } from '../backend/bundled-files';

const SHELL_SCRIPTS = ['dist/main/main.cjs', 'dist/main/preload.cjs'];
/** What @electron/fuses looks for in the binary: a marker, the format and the number of fuses. Their states follow. */
const FUSE_WIRE = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09';
/** Node by another name where Electron would be that. As a window, it notes its arguments. */
const STAND_IN = `#!/bin/sh
[ -z "$ELECTRON_RUN_AS_NODE" ] || STAND_IN="$0" exec '${process.execPath}' --require "$AS_ELECTRON" "$@"
printf '%s\\n' "$@" > "$WINDOW_ARGUMENTS"
exit
${FUSE_WIRE}${'0'.repeat(9)}`;
const AS_ELECTRON = "process.versions.electron = '1.0.0'; process.execPath = process.env.STAND_IN;";
const SAMPLE = resolve('samples/bursts-ahs-faults.pcap.gz');

const scratch = mkdtempSync(join(tmpdir(), 'dtxscope-archive-'));
const app = join(scratch, 'linux-unpacked');

async function pack(): Promise<void> {
  const electronDist = join(scratch, 'electron');
  mkdirSync(join(electronDist, 'resources'), { recursive: true });
  writeFileSync(join(electronDist, 'electron'), STAND_IN, { mode: 0o755 });
  const beforePack = async ({ packager }: AfterPackContext): Promise<void> =>
    assert.ok(await packager.appInfo.computePackageUrl(), 'A .deb must name a home page.');
  const config = { electronDist, beforePack, directories: { output: scratch } };
  await build({ targets: Platform.LINUX.createTarget('dir', Arch.x64), config, publish: 'never' });
}

function filesThatTheAppLoads(): string[] {
  const served = [...listBundledFiles(appPaths(process.cwd())).values()];
  const names = served.map((path) => relative('.', path).replaceAll(sep, '/'));
  const commandLine = readdirSync('dist/cli').flatMap((name) => (name.endsWith('js') ? `dist/cli/${name}` : []));
  return [...new Set(['package.json', 'main/icon/icon.png', ...SHELL_SCRIPTS, ...commandLine, ...names])].sort();
}

function filesIn(archive: string): string[] {
  const paths = listPackage(archive, { isPack: false }).map((path) => path.slice(1));
  const files = paths.filter((path) => !('files' in statFile(archive, path)));
  return files.map((path) => path.replaceAll(sep, '/')).sort();
}

function modulesRequiredBy(script: string): string[] {
  return [...readFileSync(script, 'utf8').matchAll(/\brequire\("([^"]+)"\)/g)].map((match) => match[1]);
}

function checkArchive(): void {
  const archive = join(app, 'resources/app.asar');
  const files = filesIn(archive);
  assert.deepEqual(files, filesThatTheAppLoads());
  assert.ok(existsSync(join(app, 'resources/third-party-notices.txt')), 'The licence notices are missing.');
  const binary = readFileSync(join(app, 'dtxscope-window'), 'utf8');
  assert.ok(binary.includes(`${FUSE_WIRE}1`), 'The first fuse must let Electron run as Node.');

  const [main, preload] = SHELL_SCRIPTS;
  const manifest = JSON.parse(extractFile(archive, 'package.json').toString()) as Record<string, unknown>;
  assert.equal(manifest.main, main);
  assert.equal(manifest.devDependencies, undefined);
  assert.deepEqual(
    modulesRequiredBy(main).filter((name) => !name.startsWith('node:')),
    ['electron'],
  );
  assert.deepEqual(modulesRequiredBy(preload), ['electron'], 'A sandboxed preload can load nothing else.');
  console.log(`app.asar holds the ${files.length} files that the app loads, and nothing else.`);
}

function checkCommandLine(): void {
  // As the .deb puts it on the PATH.
  const link = join(scratch, 'dtxscope');
  symlinkSync(join(app, 'dtxscope'), link);
  const env = {
    AS_ELECTRON: join(scratch, 'as-electron.cjs'),
    WINDOW_ARGUMENTS: join(scratch, 'window-arguments'),
    DTXSCOPE_CONFIG_DIR: join(scratch, 'config'),
    DISPLAY: 'stand-in',
    PATH: process.env.PATH,
  };
  writeFileSync(env.AS_ELECTRON, AS_ELECTRON);
  const options = { cwd: scratch, env, encoding: 'utf8', timeout: 120_000 } as const;
  const installed = (...args: string[]): SpawnSyncReturns<string> => spawnSync(link, args, options);

  for (const args of [['--help'], ['analyze', SAMPLE], ['analyze', '--separately', SAMPLE, SAMPLE]]) {
    const wanted = spawnSync(process.execPath, [resolve('dist/cli/dtxscope.js'), ...args], options);
    // The switch is what an AppImage adds by itself.
    const { status, stdout, stderr } = installed('--no-sandbox', ...args);
    assert.notEqual(stdout, '', stderr);
    assert.deepEqual([status, stdout], [wanted.status, wanted.stdout]);
  }

  const { status, stderr } = installed(pathToFileURL(SAMPLE).href);
  assert.equal(status, 0, stderr);
  const given = readFileSync(env.WINDOW_ARGUMENTS, 'utf8').trim().split('\n');
  assert.deepEqual(given, process.getuid?.() === 0 ? ['--no-sandbox', SAMPLE] : [SAMPLE]);
  console.log("The packed command gives the checkout's help and reports, and starts the window for a file manager.");
}

try {
  await pack();
  checkArchive();
  checkCommandLine();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
