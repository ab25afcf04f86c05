import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseIpv4, parseIpv6 } from './addresses';
import { compileFilter, problemOf } from './compile';
import { quote } from './lexer';

const PACKET = {
  'ip.addr': [parseIpv4('10.1.2.3'), parseIpv4('192.0.2.1')],
  'ip.src': [parseIpv4('10.1.2.3'), parseIpv4('172.16.0.1')],
  'ipv6.src': [parseIpv6('2001:db8::ff00:42')],
  'udp.port': [4000, 5000],
  'udp.payload': [Uint8Array.of(0x80, 0x62, 0xf0, 0x44)],
  'rtp.marker': [0],
  'amr.nb.toc.ft': [8],
  'frame.time': [Date.UTC(2025, 2, 14, 9, 26, 53, 500) / 1000],
  'frame.comment': [`${'a'.repeat(50)}!`],
  'dtx.kind': ['sid_update'],
  'dtx.tap': ['rtp'],
  'dtx.channel': ['trx0-ts2.0#1'],
  'dtx.mode': [12.2],
};

async function passes(filter: string, packet = PACKET) {
  const source = { reader: (field) => () => packet[field.name] ?? [], isCheap: () => true };
  return (await compileFilter(filter))!.bind(source)();
}

// What tshark 4.0 also reads is held against it in packets/select.test.ts.
describe('a filter', () => {
  it.each([
    ['rtp.marker xor tcp', true],
    ['rtp.marker ^^ udp.port', false],
    ['rtp.marker or udp.port xor dtx.tap', true],
    ['tcp and rtp.marker xor udp.port', true],
    ['udp.port in {1 4000}', true],
    ['4500 < udp.port', true],
    ['all udp.port in {4000..4999}', false],
    ['(udp.port & 0xff) == 0xa0', true],
    ['udp.port / 0 == 0', false],
    ['tcp.port != 1', false],
    ['ip.src#-1 == 172.16.0.0/12', true],
    ['ip.src#1 == 172.16.0.0/12', false],
    ['ip.addr#1 == 192.0.2.1', true],
    ['ip.addr == 0.0.0.0/0', true],
    ['ipv6.src == 2001:DB8:0:0:0:0:255.0.0.66', true],
    ['ipv6.src == 2001:db8::/33', true],
    ['ipv6.src == 2001:db8:8000::/33', false],
    ['ipv6.src == ::1', false],
    ['udp.payload[-2:] == :f044', true],
    ['udp.payload[3:2]', false],
    ['udp.payload contains 44:00', false],
    [String.raw`udp.payload matches r"^\x80b\xf0"`, true],
    ['amr.nb.toc.ft == "SID"', true],
    ['amr.nb.toc.ft == no_data', false],
    ['frame.time == "2025-03-14T10:26:53.5+01:00"', true],
    ['frame.time < "Mar 14, 2025 09:26:53 UTC"', false],
    ['dtx.kind == SID_UPDATE && dtx.tap == rtp', true],
    ['dtx.kind contains sid', true],
    ['dtx.channel == trx0-ts2.0#1', true],
    ['dtx.mode in {7.4..12.2}', true],
    ['frame.comment matches "^(a+)+$"', false],
  ])('%s is %s', async (filter, expected) => {
    expect(await passes(filter)).toBe(expected);
  });

  it('finds any text that is quoted for it', () => {
    const finds = (text: string) => passes(`frame.comment == ${quote(text)}`, { ...PACKET, 'frame.comment': [text] });
    return fc.assert(fc.asyncProperty(fc.string({ unit: 'binary' }), finds), { seed: 1 });
  });

  it('may be long, but not deep', async () => {
    expect(await passes(`${'tcp || '.repeat(10_000)}dtx.kind`)).toBe(true);
    expect(await passes(`udp.port${' + udp.port'.repeat(90)} > 0`)).toBe(true);
    for (const level of ['(', '!', 'abs(', 'rtp.seq + ']) {
      expect((await problemOf(`${level.repeat(5000)}rtp`))?.message).toBe('A filter may nest 100 levels deep.');
    }
  });
});

describe('a faulty filter', () => {
  it.each([
    ['rtp && dtx.knd == 1', 'dtx.knd', 'There is no field "dtx.knd".', 'dtx.kind'],
    ['marker', 'marker', 'There is no field', 'rtp.marker'],
    ['amr.ft == 8', 'amr.ft', 'There is no field', 'amr.nb.toc.ft'],
    ['constructor', 'constructor', 'There is no field', null],
    ['udp.srcprt == udp.dstport', 'udp.srcprt', 'There is no field', 'udp.srcport'],
    ['udp.srcport == udp.dstprt', 'udp.dstprt', 'is not a number', 'udp.dstport'],
    ['dtx.kind == sid_updte', 'sid_updte', 'dtx.kind is never "sid_updte".', 'sid_update'],
    ['dtx.direction == sideways', 'sideways', 'It can be uplink, downlink, unknown.', null],
    ['amr.nb.toc.ft == 12.2', '12.2', 'takes whole numbers', '"12.2 kbit/s"'],
    ['rtp.seq = 1', '=', 'Expected an operator, not "=".', '=='],
    ['rtp AND udp', 'AND', 'Expected an operator', 'and'],
    ['rtp.seq ==', '==', 'The filter ends where a field or a value should follow.', null],
    ['(rtp || udp', 'udp', 'where ")" should follow', null],
    ['frame contains "abc', '"abc', 'The closing " is missing.', null],
    [String.raw`frame matches "a\d"`, '\\d', 'is not an escape sequence', '\\\\d'],
    ['frame matches "a("', '"a("', 'The regular expression is not valid', null],
    ['ip.ttl == 300', '300', 'ip.ttl is never more than 255.', null],
    ['udp.port > -1', '-1', 'never less than 0', null],
    ['ip.src == 10.0.0.256', '10.0.0.256', 'is not an IPv4 address', null],
    ['ip.src == 10.0.0.0/33', '10.0.0.0/33', '32 bits at most', null],
    ['ipv6.src == 1::2::3', '1::2::3', 'is not an IPv6 address', null],
    ['frame[0] == 127', '127', 'hexadecimal', '0x7f'],
    ['frame[1:0]', '[1:0]', 'A slice is written', null],
    ['rtp.seq contains 1', 'rtp.seq', 'needs text or bytes', null],
    ['rtp.seq == ip.src', 'ip.src', 'does not go with', null],
    ['rtp.seq + 1', 'rtp.seq + 1', 'has yet to be compared', null],
    ['cuont(ip.src) > 1', 'cuont', 'There is no function', 'count'],
    ['frame.time > 5', '5', 'A time is written', null],
    ['1 == 1', '1', 'A field is needed here.', null],
  ])('%s', async (filter, place, message, suggestion) => {
    const problem = (await problemOf(filter))!;
    expect(filter.slice(problem.start, problem.end)).toBe(place);
    expect(problem.message).toContain(message);
    expect(problem.suggestion).toBe(suggestion);
  });
});

describe('fuzzing', () => {
  const FIELD_NAMES = [...Object.keys(PACKET), 'rtp', 'eth.src'];
  const VALUES = ['0', '0x1f', '1.5', '-1', '10.0.0.0/8', '::1', 'f0:44', '"a.*"', '""', "'a'", 'sid_first'];
  const MARKS = [...'(){}[]"\'\\!&|.,:#-+*/%~', '..', '==', '!=', '<', ' in ', ' all ', ' not ', '[1:2]', 'len('];

  const { test: wellFormed } = fc.letrec((tie) => {
    const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(' '));
    const [name, one] = [fc.constantFrom(...FIELD_NAMES), fc.constantFrom];
    const [operand, test] = [tie('operand'), tie('test')];
    const value = fc.oneof(one(...VALUES), operand);
    return {
      operand: fc.oneof(
        { maxDepth: 2 },
        name,
        joined(name, one('[0]', '[-2:]', '[0-1,3]')),
        joined(one('len(', 'count(', 'abs(', 'lower('), operand, one(')')),
        joined(value, one(...'+-*/%&'), value),
      ),
      test: fc.oneof(
        { maxDepth: 3 },
        operand,
        joined(operand, one('==', '!=', '===', '>=', 'contains', 'matches'), value),
        joined(name, one('in {'), one(...VALUES), one(',', '..'), one(...VALUES), one('}')),
        joined(one('(', '!('), test, one('&&', '||', 'xor'), test, one(')')),
      ),
    };
  });
  const soup = fc.array(fc.oneof(fc.constantFrom(...FIELD_NAMES, ...VALUES, ...MARKS, ' '), fc.string()), {
    minLength: 1,
  });

  it('ends in an answer, or in a problem that lies within the text', async () => {
    const outcomes = { ran: 0, refused: 0 };
    const tryOut = async (filter: string) => {
      const problem = await problemOf(filter);
      outcomes[problem ? 'refused' : 'ran']++;
      if (problem) return problem.start >= 0 && problem.start < problem.end && problem.end <= filter.length;
      return filter.trim() === '' || typeof (await passes(filter)) === 'boolean';
    };
    const filters = fc.oneof(
      wellFormed,
      soup.map((parts) => parts.join('')),
    );
    await fc.assert(fc.asyncProperty(filters, tryOut), { seed: 4729, numRuns: 4000 });
    expect(Math.min(outcomes.ran, outcomes.refused)).toBeGreaterThan(200);
  });
});
