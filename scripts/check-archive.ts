// Validates electron-builder.yml and builds app.asar round a stand-in for Electron, so it needs no network.
// Then checks that the archive holds every file that the app loads, and nothing else.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync, existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, sep } from 'node:path';
import { extractFile, listPackage, statFile } from '@electron/asar';
import { Arch, build, Platform } from 'electron-builder';
import { appPaths } from '../backend/app-paths';
import { listBundledFiles } from '../backend/bundled-files';

const SHELL_SCRIPTS = ['dist/main/main.cjs', 'dist/main/preload.cjs'];
/** What @electron/fuses looks for in the binary: a marker, the format, the number of fuses, and their states. */
const FUSE_WIRE = `dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09${'1'.repeat(9)}`;

async function buildResources(scratch: string): Promise<string> {
  const electronDist = join(scratch, 'electron');
  mkdirSync(join(electronDist, 'resources'), { recursive: true });
  writeFileSync(join(electronDist, 'electron'), FUSE_WIRE, { mode: 0o755 });
  const config = { electronDist, directories: { output: scratch } };
  await build({ targets: Platform.LINUX.createTarget('dir', Arch.x64), config, publish: 'never' });
  return join(scratch, 'linux-unpacked', 'resources');
}

function filesThatTheAppLoads(): string[] {
  const served = [...listBundledFiles(appPaths(process.cwd())).values()];
  const names = served.map((path) => relative('.', path).replaceAll(sep, '/'));
  return [...new Set(['package.json', 'main/icon/icon.png', ...SHELL_SCRIPTS, ...names])].sort();
}

function filesIn(archive: string): string[] {
  const paths = listPackage(archive, { isPack: false }).map((path) => path.slice(1));
  const files = paths.filter((path) => !('files' in statFile(archive, path)));
  return files.map((path) => path.replaceAll(sep, '/')).sort();
}

function modulesRequiredBy(script: string): string[] {
  return [...readFileSync(script, 'utf8').matchAll(/\brequire\("([^"]+)"\)/g)].map((match) => match[1]);
}

const scratch = mkdtempSync(join(tmpdir(), 'dtxscope-archive-'));
try {
  const resources = await buildResources(scratch);
  const archive = join(resources, 'app.asar');
  const files = filesIn(archive);
  assert.deepEqual(files, filesThatTheAppLoads());
  assert.ok(existsSync(join(resources, 'third-party-notices.txt')), 'The licence notices are missing.');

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
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
