#include "index/base/digits.h"

#define THREE(n) (0x303030U + (n) / 100 + ((n) / 10 % 10 << 8) + ((n) % 10 << 16))
#define LENGTH(n) (1U + ((n) >= 10) + ((n) >= 100))
#define ONE(n) (THREE(n) >> 8 * (3 - LENGTH(n)) | LENGTH(n) << 24)
#define FIVE(n) ONE(n), ONE((n) + 1), ONE((n) + 2), ONE((n) + 3), ONE((n) + 4)
#define TWENTY(n) FIVE(n), FIVE((n) + 5), FIVE((n) + 10), FIVE((n) + 15)
#define HUNDRED(n) TWENTY(n), TWENTY((n) + 20), TWENTY((n) + 40), TWENTY((n) + 60), TWENTY((n) + 80)

const uint32_t pdx_small_numbers[PDX_SMALL_NUMBERS] = {
    HUNDRED(0),   HUNDRED(100), HUNDRED(200), HUNDRED(300), HUNDRED(400),
    HUNDRED(500), HUNDRED(600), HUNDRED(700), HUNDRED(800), HUNDRED(900),
};
