/* What libosmocoding and libosmocodec make of FR, EFR and HR frames, for ../check-classic.ts.
 *
 * usage: peer encode|decode|sid FRAME_BYTES COUNT < input > output
 *   encode  frames in; bursts of 116 bits out, one a byte
 *   decode  bursts of 116 signed soft bits in; frames out, all zeros where one does not decode
 *   sid     frames in; a byte for each out, which is 1 if its SID code word is whole */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <osmocom/codec/codec.h>
#include <osmocom/coding/gsm0503_coding.h>

enum { BURST = 116, FR = 33, EFR = 31, HR = 14, SPARE_PERIODS = 2, NETWORK_ORDER = 1 };

static void encode(ubit_t *bursts, const uint8_t *frame, int size)
{
	uint8_t with_entry[1 + HR] = { 0 };
	if (size != HR) {
		gsm0503_tch_fr_encode(bursts, frame, size, NETWORK_ORDER);
		return;
	}
	memcpy(with_entry + 1, frame, HR);
	gsm0503_tch_hr_encode(bursts, with_entry, sizeof with_entry);
}

static void decode(uint8_t *frame, const sbit_t *bursts, int size)
{
	uint8_t decoded[FR];
	int errors, bits, entry = size == HR;
	int length = size == HR ? gsm0503_tch_hr_decode(decoded, bursts, 1, &errors, &bits)
				: gsm0503_tch_fr_decode(decoded, bursts, NETWORK_ORDER, size == EFR, &errors, &bits);
	if (length == entry + size)
		memcpy(frame, decoded + entry, size);
}

static bool is_sid(const uint8_t *frame, int size)
{
	if (size == HR)
		return osmo_hr_check_sid(frame, size);
	return osmo_fr_check_sid(frame, size);
}

int main(int argc, char **argv)
{
	if (argc != 4)
		return EXIT_FAILURE;
	size_t size = atoi(argv[2]), count = atoi(argv[3]), period = (size == HR ? 2 : 4) * BURST;
	uint8_t *frames = calloc(count, size), *bursts = calloc(count + SPARE_PERIODS, period);
	if (!frames || !bursts)
		return EXIT_FAILURE;

	if (strcmp(argv[1], "decode") == 0) {
		if (fread(bursts, period, count + 1, stdin) != count + 1)
			return EXIT_FAILURE;
		for (size_t n = 0; n < count; n++)
			decode(frames + n * size, (sbit_t *)bursts + n * period, size);
		return fwrite(frames, size, count, stdout) == count ? EXIT_SUCCESS : EXIT_FAILURE;
	}

	if (fread(frames, size, count, stdin) != count)
		return EXIT_FAILURE;
	if (strcmp(argv[1], "sid") == 0) {
		for (size_t n = 0; n < count; n++)
			putchar(is_sid(frames + n * size, size));
		return EXIT_SUCCESS;
	}
	for (size_t n = 0; n < count; n++)
		encode(bursts + n * period, frames + n * size, size);
	return fwrite(bursts, period, count + 1, stdout) == count + 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
