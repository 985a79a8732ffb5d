#include "io/table/npy.h"

#include "io/bytes.h"

#include <inttypes.h>
#include <string.h>

enum {
    MAGIC_SIZE = 6,
    MAX_HEADER = 10000, /* NumPy's own limit */
    CHUNK_SIZE = 1 << 16
};

static const char MAGIC[] = "\x93NUMPY";
static const char NATIVE_ORDER = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>';

bool crl_is_npy(const crl_source *source) {
    return crl_source_starts(source, MAGIC, MAGIC_SIZE);
}

static circlet_status read_header_bytes(crl_source *source, void *bytes, size_t size) {
    size_t got = 0;
    circlet_status status = crl_source_read(source, bytes, size, &got);
    if (status == CIRCLET_OK && got < size) {
        return crl_fail(source, 0, 0, "the file ends inside its .npy header");
    }
    return status;
}

static circlet_status read_dictionary(crl_source *source, char text[MAX_HEADER + 1]) {
    unsigned char lead[MAGIC_SIZE + 2];
    unsigned char size_bytes[4] = {0};
    circlet_status status = read_header_bytes(source, lead, sizeof lead);
    if (status != CIRCLET_OK) {
        return status;
    }
    int version = lead[MAGIC_SIZE];
    if (version < 1 || version > 3) {
        return crl_fail(source, 0, 0, "version %d of the .npy format is unknown", version);
    }
    size_t width = version == 1 ? 2 : 4;
    status = read_header_bytes(source, size_bytes, width);
    size_t size = (size_t)crl_bytes_unsigned(size_bytes, width, false);
    if (status == CIRCLET_OK && size > MAX_HEADER) {
        return crl_fail(source, 0, 0, "the .npy header claims %zu bytes, and the limit is %d", size,
                        MAX_HEADER);
    }
    return status == CIRCLET_OK ? read_header_bytes(source, text, size) : status;
}

static const char *skip_spaces(const char *text) {
    return text + strspn(text, " ");
}

/* The text after a quoted key and its colon, or "" if the key is missing. */
static const char *value_of(const char *dictionary, const char *key) {
    const char *at = strstr(dictionary, key);
    if (!at || at == dictionary || (at[-1] != '\'' && at[-1] != '"') || at[strlen(key)] != at[-1]) {
        return "";
    }
    at = skip_spaces(at + strlen(key) + 1);
    return *at == ':' ? skip_spaces(at + 1) : "";
}

static circlet_status fail_header(const crl_npy *array, const char *key) {
    return crl_fail(array->source, 0, 0, "the .npy header has no valid '%s'", key);
}

static circlet_status parse_type(crl_npy *array, const char *text) {
    if (*text == '[') {
        return crl_fail(array->source, 0, 0,
                        "the array has named fields; save a plain array of float64 or float32");
    }
    if (*text != '\'' && *text != '"') {
        return fail_header(array, "descr");
    }
    const char *type = text + 1;
    int length = (int)strcspn(type, "'\"");
    if (length != 3 || !strchr("<>=", type[0]) || type[1] != 'f' || !strchr("48", type[2])) {
        return crl_fail(array->source, 0, 0,
                        "the array's type is '%.*s', not float64 or float32; convert it with "
                        "astype(float)",
                        length < 20 ? length : 20, type);
    }
    array->swapped = type[0] != '=' && type[0] != NATIVE_ORDER;
    array->item_size = (size_t)(type[2] - '0');
    return CIRCLET_OK;
}

static circlet_status parse_shape(crl_npy *array, const char *at) {
    size_t dimensions = 0;
    if (*at != '(') {
        return fail_header(array, "shape");
    }
    array->columns = 1;
    for (at = skip_spaces(at + 1); *at >= '0' && *at <= '9'; dimensions++) {
        /* The last two sizes stay, so that a vector is one row. */
        array->rows = array->columns;
        for (array->columns = 0; *at >= '0' && *at <= '9'; at++) {
            if (array->columns > (SIZE_MAX - 9) / 10) {
                return fail_header(array, "shape");
            }
            array->columns = array->columns * 10 + (size_t)(*at - '0');
        }
        at = skip_spaces(at + (*at == 'L'));
        at = *at == ',' ? skip_spaces(at + 1) : at;
    }
    if (*at != ')') {
        return fail_header(array, "shape");
    }
    if (dimensions != 1 && dimensions != 2) {
        return crl_fail(array->source, 0, 0,
                        "the array has %zu dimensions, but needs two: a row for each shape",
                        dimensions);
    }
    if (array->rows == 0 || array->columns == 0) {
        return crl_fail(array->source, 0, 0, "the array is empty");
    }
    if (array->columns > CRL_NPY_MAX_COLUMNS) {
        return crl_fail(
            array->source, 0, 0,
            "the array has %zu columns, and no kind has more than %d; is it transposed?",
            array->columns, CRL_NPY_MAX_COLUMNS);
    }
    return CIRCLET_OK;
}

static circlet_status parse_dictionary(crl_npy *array, const char *dictionary) {
    circlet_status status = parse_type(array, value_of(dictionary, "descr"));
    if (status != CIRCLET_OK) {
        return status;
    }
    const char *order = value_of(dictionary, "fortran_order");
    array->fortran_order = strncmp(order, "True", 4) == 0;
    if (!array->fortran_order && strncmp(order, "False", 5) != 0) {
        return fail_header(array, "fortran_order");
    }
    return parse_shape(array, value_of(dictionary, "shape"));
}

/* Copies a pipe to a temporary file, so that it can be checked before it is used and be read in
 * any order. It stops once there is more than the header promised. */
static circlet_status spool(crl_source *source, crl_npy *array, uint64_t expected, uint64_t *size) {
    array->spool = tmpfile();
    if (!array->spool) {
        return crl_fail_errno(source, "make a temporary file");
    }
    char chunk[CHUNK_SIZE];
    for (size_t got = sizeof chunk; got == sizeof chunk && *size <= expected; *size += got) {
        circlet_status status = crl_source_read(source, chunk, sizeof chunk, &got);
        if (status != CIRCLET_OK) {
            return status;
        }
        if (fwrite(chunk, 1, got, array->spool) != got || fflush(array->spool) != 0) {
            return crl_fail_errno(source, "write a temporary file");
        }
    }
    return CIRCLET_OK;
}

static circlet_status locate_data(crl_source *source, crl_npy *array) {
    uint64_t expected = 0;
    if (__builtin_mul_overflow(array->rows, array->columns * array->item_size, &expected)) {
        expected = UINT64_MAX;
    }
    uint64_t size = 0;
    off_t here = ftello(source->stream);
    if (here >= 0 && fseeko(source->stream, 0, SEEK_END) == 0) {
        array->start = here - (off_t)(source->head_size - source->head_used);
        size = (uint64_t)(ftello(source->stream) - array->start);
    } else {
        circlet_status status = spool(source, array, expected, &size);
        if (status != CIRCLET_OK) {
            return status;
        }
    }
    if (size < expected) {
        return crl_fail(source, 0, 0,
                        "the header promises %zu rows, but the file ends after %" PRIu64
                        " bytes of them",
                        array->rows, size);
    }
    if (size > expected) {
        return crl_fail(source, 0, 0, "there is more data after the %zu rows in the header",
                        array->rows);
    }
    return CIRCLET_OK;
}

circlet_status crl_npy_open(crl_source *source, crl_npy *array) {
    *array = (crl_npy){.source = source};
    if (!crl_is_npy(source)) {
        return crl_fail(source, 0, 0, "this is not a .npy file");
    }
    char dictionary[MAX_HEADER + 1] = "";
    circlet_status status = read_dictionary(source, dictionary);
    status = status == CIRCLET_OK ? parse_dictionary(array, dictionary) : status;
    status = status == CIRCLET_OK ? locate_data(source, array) : status;
    if (status != CIRCLET_OK) {
        crl_npy_close(array);
    }
    return status;
}

void crl_npy_close(crl_npy *array) {
    if (array->spool) {
        fclose(array->spool);
    }
    array->spool = NULL;
}

static double item_value(const crl_npy *array, const unsigned char *bytes) {
    if (array->item_size == sizeof(float)) {
        union {
            uint32_t bits;
            float value;
        } item;
        memcpy(&item, bytes, sizeof item);
        item.bits = array->swapped ? __builtin_bswap32(item.bits) : item.bits;
        return item.value;
    }
    union {
        uint64_t bits;
        double value;
    } item;
    memcpy(&item, bytes, sizeof item);
    item.bits = array->swapped ? __builtin_bswap64(item.bits) : item.bits;
    return item.value;
}

/* Reads `count` runs of `width` items, from item `first` on, into `width` columns. */
static circlet_status read_into_columns(const crl_npy *array, uint64_t first, size_t count,
                                        size_t width, double *const *columns) {
    FILE *stream = array->spool ? array->spool : array->source->stream;
    if (fseeko(stream, array->start + (off_t)(first * array->item_size), SEEK_SET) != 0) {
        return crl_fail_errno(array->source, "read");
    }
    unsigned char chunk[CHUNK_SIZE];
    size_t run_size = width * array->item_size;
    for (size_t done = 0, runs = sizeof chunk / run_size; done < count; done += runs) {
        runs = runs < count - done ? runs : count - done;
        if (fread(chunk, run_size, runs, stream) != runs) {
            return ferror(stream) ? crl_fail_errno(array->source, "read")
                                  : crl_fail(array->source, 0, 0, "the file shrank as it was read");
        }
        for (size_t k = 0; k < width; k++) {
            for (size_t i = 0; i < runs; i++) {
                columns[k][done + i] =
                    item_value(array, chunk + i * run_size + k * array->item_size);
            }
        }
    }
    return CIRCLET_OK;
}

circlet_status crl_npy_read(const crl_npy *array, size_t first, size_t count,
                            double *const *columns) {
    if (!array->fortran_order) {
        return read_into_columns(array, (uint64_t)first * array->columns, count, array->columns,
                                 columns);
    }
    circlet_status status = CIRCLET_OK;
    for (size_t k = 0; k < array->columns && status == CIRCLET_OK; k++) {
        status = read_into_columns(array, (uint64_t)k * array->rows + first, count, 1, columns + k);
    }
    return status;
}

void crl_npy_header(size_t rows, size_t columns, char header[CRL_NPY_HEADER_SIZE]) {
    enum { LEAD_SIZE = MAGIC_SIZE + 4, TEXT_SIZE = CRL_NPY_HEADER_SIZE - LEAD_SIZE };
    const char version_and_size[] = {1, 0, TEXT_SIZE, 0};
    memcpy(header, MAGIC, MAGIC_SIZE);
    memcpy(header + MAGIC_SIZE, version_and_size, sizeof version_and_size);
    int length = snprintf(header + LEAD_SIZE, TEXT_SIZE,
                          "{'descr': '%cf8', 'fortran_order': False, 'shape': (%zu, %zu), }",
                          NATIVE_ORDER, rows, columns);
    memset(header + LEAD_SIZE + length, ' ', (size_t)(TEXT_SIZE - length));
    header[CRL_NPY_HEADER_SIZE - 1] = '\n';
}
