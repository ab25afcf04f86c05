// Runs `npm ci` if node_modules is missing or differs from the lock file. Plain JavaScript: nothing is installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { withRetries } from './network.js';

const INSTALLED = 'node_modules/.package-lock.json';

/** @param {string} path @returns {Record<string, { version: string, optional?: boolean }>} */
function packagesIn(path) {
  return JSON.parse(readFileSync(path, 'utf8')).packages;
}

function isCurrent() {
  // A link leads to packages that are somebody else's to manage.
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) return true;
  if (!existsSync(INSTALLED)) return false;
  const installed = packagesIn(INSTALLED);
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

/** @param {string} range Such as `^20.19.0 || >=24.0.0`. */
function isNodeIn(range) {
  const [major, minor] = process.versions.node.split('.').map(Number);
  return range.split(' || ').some((part) => {
    const [firstMajor, firstMinor] = part.replace(/^\D+/, '').split('.').map(Number);
    return major === firstMajor ? minor >= firstMinor : major > firstMajor && part.startsWith('>=');
  });
}

// npm only warns of this, and the tools fail later with errors that do not name the cause.
const { engines } = JSON.parse(readFileSync('package.json', 'utf8'));
if (!isNodeIn(engines.node)) {
  console.error(`This is Node.js ${process.versions.node}. The build may fail: its tools need ${engines.node}.`);
}

if (!isCurrent()) {
  console.error('Installing dependencies (npm ci).');
  // During `npm install --global <git URL>` npm hands its --global on to us, and installs no dependency (npm/cli#8440).
  const flags = '--global=false --location=project --prefix=. --dry-run=false --include=dev --ignore-scripts';
  const command = `npm ci ${flags} --no-audit --no-fund --loglevel=error`;
  const run = withRetries(() =>
    spawnSync(command, { shell: true, encoding: 'utf8', stdio: ['ignore', process.stderr, 'pipe'] }),
  );
  process.stderr.write(run.stderr ?? '');
  process.exitCode = run.status ?? 1;
}
