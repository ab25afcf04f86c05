// To prepare `npm install --global <git URL>`, npm installs its temporary clone globally, as a link. It then unpacks
// the package through that link and deletes the clone (npm/cli#8440). This puts a real folder in the link's place.
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const { npm_config_global: global, npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: nested } = process.env;
const clone = realpathSync('.');

// `prepare` runs twice. The first time, in the nested npm, the link is still needed.
if (global === 'true' && prefix && !nested && basename(clone).startsWith('git-clone')) {
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'dtxscope');
  if (lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink() && realpathSync(installed) === clone) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}
