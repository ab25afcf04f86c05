import { AMR_FIELDS } from './amr';
import { BURST_FIELDS } from './burst';
import type { Field } from './field';
import { FRAME_FIELDS } from './frame';
import { GSMTAP_FIELDS } from './gsmtap';
import { IP_FIELDS } from './ip';
import { IPA_FIELDS } from './ipa';
import { LAPDM_FIELDS } from './lapdm';
import { LAYER3_FIELDS } from './layer3';
import { LINK_FIELDS } from './link';
import { OML_FIELDS } from './oml';
import { OSMUX_FIELDS } from './osmux';
import { CODEC_SET_FIELDS, RR_ELEMENT_FIELDS } from './rr-elements';
import { RSL_FIELDS } from './rsl-fields';
import { RTCP_FIELDS } from './rtcp';
import { RTP_FIELDS, TELEPHONE_EVENT_FIELDS } from './rtp';
import { SESSION_FIELDS } from './sessions';
import { TCP_FIELDS, UDP_FIELDS, UNREAD_PROTOCOLS } from './transport';
import { TRX_FIELDS } from './trx';
import { TUNNEL_FIELDS } from './tunnels';
import { COMMON_FIELDS } from './writer';

/** Every protocol (`type` is 'protocol') and field. A protocol comes before its fields. */
export const FIELDS: readonly Field[] = [
  FRAME_FIELDS,
  LINK_FIELDS,
  IP_FIELDS,
  TUNNEL_FIELDS,
  UDP_FIELDS,
  TCP_FIELDS,
  RTP_FIELDS,
  AMR_FIELDS,
  TELEPHONE_EVENT_FIELDS,
  RTCP_FIELDS,
  OSMUX_FIELDS,
  GSMTAP_FIELDS,
  TRX_FIELDS,
  BURST_FIELDS,
  LAPDM_FIELDS,
  LAYER3_FIELDS,
  RR_ELEMENT_FIELDS,
  CODEC_SET_FIELDS,
  IPA_FIELDS,
  RSL_FIELDS,
  OML_FIELDS,
  SESSION_FIELDS,
  UNREAD_PROTOCOLS,
  COMMON_FIELDS,
].flatMap((fields) => Object.values<Field>(fields));

export const FIELDS_BY_NAME: ReadonlyMap<string, Field> = new Map(FIELDS.map((field) => [field.name, field]));
