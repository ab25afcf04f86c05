// Which OsmoBTS a station runs, from the texts of its IPA handshake and of OML's Get Attributes Response.
import type { BtsSoftware } from '../../events';

/** Every OsmoBTS model gives one of these names. "sysmoBTS" was once the name of all, so it tells no model. */
const OSMO_BTS_NAME = /osmo-?bts|sysmobts/i;
const MODELS: readonly (readonly [RegExp, BtsSoftware['model']])[] = [
  [/osmo-bts-trx/, 'trx'],
  [/osmo-bts-virtual/, 'virtual'],
  [/osmo-bts-(sysmo|lc15|oc2g)/, 'dsp'],
];
/** The version follows the file id, behind a tag and a length. */
const VERSION = /osmobts[^]{1,4}?(\d+)\.(\d+)\./;

export const UNKNOWN_SOFTWARE: BtsSoftware = { model: null, version: null };

/** What is known once `text` has been seen too. Null if the text does not name OsmoBTS. */
export function softwareIn(text: string, known: BtsSoftware): BtsSoftware | null {
  if (!OSMO_BTS_NAME.test(text)) return null;
  const version = VERSION.exec(text);
  return {
    model: MODELS.find(([name]) => name.test(text))?.[1] ?? known.model,
    version: version ? [Number(version[1]), Number(version[2])] : known.version,
  };
}
