/* Prints libosmocore's answers for tables.ts, one a line: a kind, the question, "=" and the answer. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <osmocom/gsm/abis_nm.h>
#include <osmocom/gsm/gsm0502.h>
#include <osmocom/gsm/gsm48.h>
#include <osmocom/gsm/gsm48_arfcn_range_encode.h>
#include <osmocom/gsm/gsm48_ie.h>
#include <osmocom/gsm/gsm_utils.h>
#include <osmocom/gsm/rsl.h>

enum { ARFCNS = 1024, LIST_BYTES = 16, MOST_IN_ANY_RANGE = 16, LISTS = 400 };

static void print_sizes(const char *protocol, const struct tlv_definition *elements) {
  for (int tag = 0; tag < 256; tag++) {
    const struct tlv_def *element = &elements->def[tag];
    if (element->type == TLV_TYPE_FIXED) printf("%s %d=%d\n", protocol, tag, element->fixed_len);
    if (element->type == TLV_TYPE_TV) printf("%s %d=1\n", protocol, tag);
    if (element->type == TLV_TYPE_T || element->type == TLV_TYPE_SINGLE_TV) printf("%s %d=0\n", protocol, tag);
    if (element->type == TLV_TYPE_TLV) printf("%s %d=a length byte\n", protocol, tag);
    if (element->type == TLV_TYPE_TL16V) printf("%s %d=a length word\n", protocol, tag);
  }
}

/* Enough draws to reach each of the 114 random numbers many times, with an allocation that shows all of its bits. */
static void print_hopping(void) {
  for (int draw = 0; draw < 20000; draw++) {
    struct gsm_time time;
    int frame = rand() % GSM_TDMA_HYPERFRAME, hsn = rand() % 64;
    int count = draw % 2 ? 64 : 1 + rand() % 64, maio = rand() % count;
    gsm_fn2gsmtime(&time, frame);
    printf("hopping %d %d %d %d=%d\n", frame, hsn, maio, count, gsm0502_hop_seq_gen(&time, hsn, maio, count, NULL));
  }
}

static void print_list(uint8_t *list) {
  struct gsm_sysinfo_freq channels[ARFCNS] = {0};
  gsm48_decode_freq_list(channels, list, LIST_BYTES, 0xce, 1);
  printf("frequencies");
  for (int at = 0; at < LIST_BYTES; at++) printf(" %d", list[at]);
  printf("=");
  for (int arfcn = 0; arfcn < ARFCNS; arfcn++) if (channels[arfcn].mask) printf("%d ", arfcn);
  printf("\n");
}

static void print_range(int span) {
  int arfcns[MOST_IN_ANY_RANGE], words[OSMO_GSM48_RANGE_ENC_MAX_ARFCNS] = {0}, origin, has_origin;
  int wanted = 2 + rand() % (MOST_IN_ANY_RANGE - 1), count = 0, lowest = rand() % (ARFCNS - span + 1);
  for (int offset = 0; offset < span; offset++) {
    if (rand() % (span - offset) < wanted - count) arfcns[count++] = lowest + offset;
  }
  uint8_t list[LIST_BYTES] = {0};
  int range = osmo_gsm48_range_enc_determine_range(arfcns, count, &origin);
  count = osmo_gsm48_range_enc_filter_arfcns(arfcns, count, origin, &has_origin);
  osmo_gsm48_range_enc_arfcns(range, arfcns, count, words, 0);
  if (range == OSMO_GSM48_ARFCN_RANGE_128) osmo_gsm48_range_enc_128(list, origin, words);
  if (range == OSMO_GSM48_ARFCN_RANGE_256) osmo_gsm48_range_enc_256(list, origin, words);
  if (range == OSMO_GSM48_ARFCN_RANGE_512) osmo_gsm48_range_enc_512(list, origin, words);
  if (range == OSMO_GSM48_ARFCN_RANGE_1024) osmo_gsm48_range_enc_1024(list, origin, has_origin, words);
  print_list(list);
}

static void print_bitmap(uint8_t format, uint8_t free_bits) {
  uint8_t list[LIST_BYTES];
  for (int at = 0; at < LIST_BYTES; at++) list[at] = rand();
  list[0] = format | (list[0] & free_bits);
  print_list(list);
}

int main(void) {
  print_sizes("RSL", &rsl_att_tlvdef);
  print_sizes("OML", &abis_nm_att_tlvdef);
  print_sizes("RR", &gsm48_rr_att_tlvdef);
  print_hopping();
  for (int list = 0; list < LISTS; list++) {
    for (int span = 128; span <= ARFCNS; span *= 2) print_range(span);
    print_bitmap(0x00, 0x0f); /* bit map 0 */
    print_bitmap(0x8e, 0x01); /* variable bit map */
  }
}
