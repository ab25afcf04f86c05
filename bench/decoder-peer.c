/* Times libosmocoding's TCH/AFS or TCH/AHS decoder, for decoder.ts.
 *
 * usage: decoder-peer full|half MODE FRAMES SECONDS < bursts > results
 * A burst is 116 signed soft bits. The results are the CPU seconds of the fastest pass, as a double, and then 32
 * bytes a frame: 1 and the speech bits if it decoded, else zeros. */
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { BURST = 116, RESULT = 32, SHORTEST_FRAME = 12, FACCH = 23, SPARE_PERIODS = 2, NO_LIBRARY = 3 };

typedef int FullRate(uint8_t *, const int8_t *, int, uint8_t *, int, uint8_t *, uint8_t *, int *, int *);
typedef int HalfRate(uint8_t *, const int8_t *, int, int, uint8_t *, int, uint8_t *, uint8_t *, int *, int *);

static double decode_all(void *decode, int half, uint8_t mode, size_t frames, const int8_t *soft, uint8_t *results)
{
	clock_t start = clock();
	for (size_t n = 0; n < frames; n++) {
		uint8_t frame[2 * RESULT], index = 0, request = 0;
		int errors, bits, odd = n & 1;
		const int8_t *bursts = soft + n * (half ? 2 : 4) * BURST;
		int length = half ? ((HalfRate *)decode)(frame, bursts, odd, odd, &mode, 1, &index, &request, &errors, &bits)
				  : ((FullRate *)decode)(frame, bursts, odd, &mode, 1, &index, &request, &errors, &bits);
		if (length < SHORTEST_FRAME || length == FACCH)
			continue;
		results[n * RESULT] = 1;
		memcpy(results + n * RESULT + 1, frame, length);
	}
	return (double)(clock() - start) / CLOCKS_PER_SEC;
}

int main(int argc, char **argv)
{
	if (argc != 5)
		return EXIT_FAILURE;
	int half = strcmp(argv[1], "half") == 0;
	size_t frames = atoi(argv[3]), size = (frames + SPARE_PERIODS) * 4 * BURST;

	void *library = dlopen("libosmocoding.so.0", RTLD_NOW);
	void *decode = library ? dlsym(library, half ? "gsm0503_tch_ahs_decode" : "gsm0503_tch_afs_decode") : NULL;
	if (!decode)
		return NO_LIBRARY;

	int8_t *soft = calloc(size, 1);
	uint8_t *results = calloc(frames, RESULT);
	if (!soft || !results || fread(soft, 1, size, stdin) == 0)
		return EXIT_FAILURE;

	double fastest = 0;
	for (double spent = 0; spent < atof(argv[4]);) {
		double seconds = decode_all(decode, half, atoi(argv[2]), frames, soft, results);
		if (spent == 0 || seconds < fastest)
			fastest = seconds;
		spent += seconds;
	}
	fwrite(&fastest, sizeof fastest, 1, stdout);
	fwrite(results, RESULT, frames, stdout);
	return EXIT_SUCCESS;
}
