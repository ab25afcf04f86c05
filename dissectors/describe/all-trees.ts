// Written from ../registry.ts by `npx vitest run dissectors/registry -u`. Do not edit.
// It is a module of its own so that the streaming pass loads no field table.
import type { ProtocolTree } from '../tree/visit';
import { TREES as ethernet } from '../protocols/ethernet/tree';
import { TREES as vlan } from '../protocols/vlan/tree';
import { TREES as sll } from '../protocols/sll/tree';
import { TREES as loopback } from '../protocols/loopback/tree';
import { TREES as rawIp } from '../protocols/raw-ip/tree';
import { TREES as mpls } from '../protocols/mpls/tree';
import { TREES as pppoe } from '../protocols/pppoe/tree';
import { TREES as arp } from '../protocols/arp/tree';
import { TREES as ip } from '../protocols/ip/tree';
import { TREES as icmp } from '../protocols/icmp/tree';
import { TREES as gre } from '../protocols/gre/tree';
import { TREES as erspan } from '../protocols/erspan/tree';
import { TREES as vxlan } from '../protocols/vxlan/tree';
import { TREES as tzsp } from '../protocols/tzsp/tree';
import { TREES as gtp } from '../protocols/gtp/tree';
import { TREES as udp } from '../protocols/udp/tree';
import { TREES as tcp } from '../protocols/tcp/tree';
import { TREES as rtp } from '../protocols/rtp/tree';
import { TREES as amr } from '../protocols/amr/tree';
import { TREES as gsmSpeech } from '../protocols/gsm-speech/tree';
import { TREES as telephoneEvent } from '../protocols/telephone-event/tree';
import { TREES as rtcp } from '../protocols/rtcp/tree';
import { TREES as osmux } from '../protocols/osmux/tree';
import { TREES as gsmtap } from '../protocols/gsmtap/tree';
import { TREES as osmoLog } from '../protocols/osmo-log/tree';
import { TREES as trx } from '../protocols/trx/tree';
import { TREES as burst } from '../protocols/burst/tree';
import { TREES as lapdm } from '../protocols/lapdm/tree';
import { TREES as layer3 } from '../protocols/layer3/tree';
import { TREES as ipa } from '../protocols/ipa/tree';
import { TREES as rsl } from '../protocols/rsl/tree';
import { TREES as oml } from '../protocols/oml/tree';
import { TREES as sip } from '../protocols/sip/tree';
import { TREES as mgcp } from '../protocols/mgcp/tree';
import { TREES as sdp } from '../protocols/sdp/tree';
import { TREES as dns } from '../protocols/dns/tree';
import { TREES as esp } from '../protocols/esp/tree';
import { TREES as sctp } from '../protocols/sctp/tree';

export const ALL_TREES: readonly ProtocolTree[] = [
  ...ethernet,
  ...vlan,
  ...sll,
  ...loopback,
  ...rawIp,
  ...mpls,
  ...pppoe,
  ...arp,
  ...ip,
  ...icmp,
  ...gre,
  ...erspan,
  ...vxlan,
  ...tzsp,
  ...gtp,
  ...udp,
  ...tcp,
  ...rtp,
  ...amr,
  ...gsmSpeech,
  ...telephoneEvent,
  ...rtcp,
  ...osmux,
  ...gsmtap,
  ...osmoLog,
  ...trx,
  ...burst,
  ...lapdm,
  ...layer3,
  ...ipa,
  ...rsl,
  ...oml,
  ...sip,
  ...mgcp,
  ...sdp,
  ...dns,
  ...esp,
  ...sctp,
];
