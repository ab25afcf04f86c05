import { findNodeAtLocation, getNodeValue } from 'jsonc-parser';
import { type AnalysisOptions, DEFAULT_OPTIONS } from '../../correlator/options';
import { checkSchema } from './check-schema';
import { type LchanEntry, lchanOverrideOf, type StreamEntry, streamOverrideOf } from './entries';
import { ProfileError } from './profile-error';
import { syntaxTreeOf, withoutMark } from './profile-text';
import { PROFILE_SCHEMA, PROFILE_VERSION } from './schema';
import { respelled } from './spelling';

interface Profile {
  readonly rules?: AnalysisOptions['rules'];
  readonly tolerances?: Partial<AnalysisOptions['tolerances']>;
  readonly ports?: Partial<AnalysisOptions['ports']>;
  readonly streams?: readonly StreamEntry[];
  readonly lchans?: readonly LchanEntry[];
}

/** What the text leaves out keeps its default. Throws `ProfileError`. */
export function parseProfile(profileText: string): AnalysisOptions {
  const text = withoutMark(profileText);
  const written = syntaxTreeOf(text);
  if (!written) return DEFAULT_OPTIONS;
  const tree = respelled(written, PROFILE_SCHEMA);

  const version = findNodeAtLocation(tree, ['version']);
  if (version?.type === 'number' && version.value > PROFILE_VERSION) {
    const problem = `It has version ${version.value}, and this dtxscope reads up to ${PROFILE_VERSION}. Update dtxscope.`;
    throw new ProfileError(text, version.offset, problem);
  }
  checkSchema(text, tree, PROFILE_SCHEMA);

  const profile: Profile = getNodeValue(tree);
  return {
    rules: { ...profile.rules },
    tolerances: { ...DEFAULT_OPTIONS.tolerances, ...profile.tolerances },
    ports: { ...DEFAULT_OPTIONS.ports, ...profile.ports },
    streams: profile.streams?.map(streamOverrideOf) ?? [],
    lchans: profile.lchans?.map(lchanOverrideOf) ?? [],
  };
}
