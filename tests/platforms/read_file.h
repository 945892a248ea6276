/* Loading, for the test programs in C. */
#ifndef BOUNDSMITH_TESTS_READ_FILE_H
#define BOUNDSMITH_TESTS_READ_FILE_H

#include <stdio.h>
#include <stdlib.h>

#include <boundsmith/boundsmith.h>

/* Loads one file of up to 8 MB into a buffer that the next call reuses, or ends the program. */
static bsm_asset read_asset(const char* path) {
  static uint64_t buffer[1 << 20];
  bsm_asset asset;
  FILE* file = fopen(path, "rb");
  const size_t size = file == NULL ? 0 : fread(buffer, 1, sizeof buffer, file);
  const uint32_t error = bsm_load(&asset, buffer, size);
  if (file != NULL) fclose(file);
  if (error != BSM_ERROR_NONE) {
    fprintf(stderr, "%s: %s\n", path, bsm_describe(error));
    exit(1);
  }
  return asset;
}

#endif
