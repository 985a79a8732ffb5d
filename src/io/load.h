/* One file on its way into a scene: what the readers of all formats share. */
#ifndef CIRCLET_IO_LOAD_H
#define CIRCLET_IO_LOAD_H

#include "common/names.h"
#include "io/run.h"
#include "io/source.h"

/* A longer path is cut short in part names and sources. */
#define CRL_LOAD_PATH 1024

#define CRL_LACKS_UNIT "a length has a unit, and no file gives one for its coordinates"

/* A circlet_doubt that arises on a line of the file, which may be 0. */
typedef struct crl_load_doubt {
    circlet_doubt_kind kind;
    size_t part;
    size_t line;
    const char *text;
    const char *remedy; /* it must outlast the load */
} crl_load_doubt;

typedef struct crl_load {
    crl_file_run *run;
    crl_source *source;
    circlet_scene *scene;
    double scale;   /* from the file's coordinates to the scene's; crl_load_unit changes it */
    bool is_scaled; /* by the user, and so not converted */
    int against;
    char path[CRL_LOAD_PATH]; /* as valid UTF-8 */
    char stem[CRL_LOAD_PATH];
    char label[CRL_LOAD_PATH + 64];
    size_t first_part;
    crl_names parts;         /* as the file calls them: name i is part first_part + i */
    size_t renamed;          /* how many parts had a name that was taken */
    double unit;             /* of the file's coordinates, in millimetres, if it says so; else 0 */
    bool lacked_unit;        /* a length had a unit, and there was none to convert it to */
    double precision;        /* of every part of the file, in the scene's unit */
    circlet_status deferred; /* the first failure of a call here that returns no status */
    CRL_LIST(crl_load_doubt) doubts;
    crl_names doubt_texts;
} crl_load;

void crl_load_start(crl_load *load, crl_file_run *run, crl_source *source, circlet_scene *scene,
                    const circlet_file *file);
/* Takes the reader's status, and returns the file's. */
circlet_status crl_load_finish(crl_load *load, circlet_status status);

/* ---- Units and precision --------------------------------------------------------------------- */

/* Declares the unit of the file's coordinates, in millimetres, before any length is used. It sets
 * `scale`, and the run's unit if that has none. */
void crl_load_unit(crl_load *load, double millimetres);
/* Converts a length that has its own unit, given in millimetres, to that of the file's coordinates.
 * Like them, it must still be multiplied by `scale`. If neither the file nor the run has a unit,
 * the value stays as it is and the verdict is incomplete. */
double crl_load_length(crl_load *load, double value, double millimetres, size_t line);
/* Says how far a part's surface may be from the true one, in the unit of the file's coordinates.
 * CIRCLET_NO_INDEX stands for all the file's parts. The largest value given counts. */
void crl_load_precision(crl_load *load, size_t part, double length);

/* ---- What makes the verdict incomplete ------------------------------------------------------- */

/* Each takes a sentence that names the thing, and any flag that would settle it. The line may be
 * 0. A failure to keep it is reported when the file is finished. */
void crl_load_skipped(crl_load *load, size_t line, const char *format, ...) CRL_PRINTF(3, 4);
/* The file disagrees with itself. */
void crl_load_contradiction(crl_load *load, size_t line, const char *format, ...) CRL_PRINTF(3, 4);
/* A column or a row was not understood, and that could hide a violation. */
void crl_load_unclear(crl_load *load, size_t line, const char *format, ...) CRL_PRINTF(3, 4);
/* Any other doubt, with no note. */
void crl_load_keep_doubt(crl_load *load, crl_load_doubt doubt);
/* A doubt that counts only if another part comes near the envelope, which is in the file's unit. */
circlet_status crl_load_envelope(crl_load *load, const crl_load_doubt *doubt,
                                 circlet_shape envelope);
/* For crl_load_finish. */
circlet_status crl_load_hand_over_doubts(crl_load *load);

/* ---- Parts and shapes ------------------------------------------------------------------------ */

/* The part that the file calls `name`, which is added the first time. "" stands for the stem. */
circlet_status crl_load_part(crl_load *load, const char *name, size_t *part);
/* A new part, "stem/body", or "stem" for an empty `body`. */
circlet_status crl_load_body(crl_load *load, const char *body, size_t *part);
/* A new part with just this name, even if the file has used it before. */
circlet_status crl_load_new_part(crl_load *load, const char *name, size_t *part);
/* The part of a table's row that names none: "stem/number". */
circlet_status crl_load_row(crl_load *load, size_t number, size_t *part);
/* Raises a part's own requirement to a length in the file's unit. NaN leaves it as it is. */
circlet_status crl_load_require(crl_load *load, size_t part, double clearance, size_t line);

/* "path item", for circlet_sources. It lasts until the next call. */
const char *crl_load_label(crl_load *load, const char *item);
/* Multiplies the shape's lengths by the file's scale. */
void crl_load_scale(const crl_load *load, circlet_shape *shape);
/* Passes on the status of a call on the scene, and fills in the error if it is one. */
circlet_status crl_load_check(const crl_load *load, circlet_status status, size_t line);

/* "first/second" from two texts of the given lengths, or one alone if the other is empty. The
 * caller frees it. NULL if memory ran out. */
char *crl_join_names(const char *first, size_t first_size, const char *second, size_t second_size);

#endif
