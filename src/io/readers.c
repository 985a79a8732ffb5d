#include "io/readers.h"

#include "io/external/external.h"
#include "io/kbl/kbl.h"
#include "io/mesh/formats.h"
#include "io/pcf/pcf.h"
#include "io/signature.h"
#include "io/table/load_table.h"
#include "io/table/npy.h"
#include "io/workbook/workbook.h"

#include <string.h>

typedef struct {
    const char *format;     /* for messages, after "this is" */
    const char *extensions; /* with spaces between */
    /* Whether a file with no listed extension is of this format. NULL if nothing tells. */
    bool (*signature)(const crl_head *head);
    circlet_status (*load)(crl_load *load); /* NULL if the format is not read, */
    const char *advice;                     /* and then what to do instead */
} format_reader;

static bool is_npy(const crl_head *head) {
    return crl_is_npy(head->source);
}

static bool is_exchange_file(const crl_head *head) {
    return crl_word_starts(crl_head_first_word(head), "ISO-10303");
}

static bool is_ifc(const crl_head *head) {
    return is_exchange_file(head) && strstr(head->text, "'IFC") != NULL;
}

static bool is_glb(const crl_head *head) {
    return crl_head_starts(head, "glTF");
}

/* Any zip file with no telling extension is tried as one. */
static bool is_workbook(const crl_head *head) {
    return crl_may_be_workbook(head->source);
}

static bool is_gzip(const crl_head *head) {
    return crl_head_starts(head, "\x1f\x8b");
}

static bool is_office_file(const crl_head *head) {
    return crl_head_starts(head, "\xd0\xcf\x11\xe0");
}

static bool is_pdf(const crl_head *head) {
    return crl_head_starts(head, "%PDF-");
}

static bool is_xml(const crl_head *head) {
    crl_word first = crl_head_first_word(head);
    return crl_word_starts(first, "<?xml") || crl_word_starts(first, "<!DOCTYPE") ||
           crl_word_starts(first, "<html");
}

static bool is_json(const crl_head *head) {
    crl_word first = crl_head_first_word(head);
    return crl_word_is(first, "{") || crl_word_is(first, "[") || crl_word_starts(first, "{\"") ||
           crl_word_starts(first, "[{");
}

/* Without the extension, text with one stray NUL would not be told where that is. */
static bool is_other_binary(const crl_head *head) {
    return *crl_extension_of(head->source) && crl_head_is_binary(head);
}

static const char EXPORT[] = "export the model as STEP, IFC, STL, OBJ, PLY or PCF";
static const char SAVE[] = "save the sheet as .xlsx or CSV";

/* Signatures are tried in this order, so the sure ones come first. Tables are the last row. */
static const format_reader READERS[] = {
    {"a PLY mesh", ".ply", crl_is_ply, crl_load_ply, NULL},
    {"a .npy array", "", is_npy, NULL, "it has no parts or tubes: save the shapes as a CSV table"},
    {"an IFC model", ".ifc .ifczip", is_ifc, crl_load_ifc, NULL},
    {"a STEP model", ".step .stp", is_exchange_file, crl_load_step, NULL},
    {"a glTF model", ".gltf .glb", is_glb, crl_load_gltf, NULL},
    {"a 3MF model", ".3mf", NULL, crl_load_3mf, NULL},
    {"a workbook", ".xlsx .xlsm", is_workbook, crl_load_table, NULL},
    {"a KBL harness", ".kbl", crl_is_kbl, crl_load_kbl, NULL},
    {"a workbook of another sort than .xlsx", ".xls .xlsb .ods .numbers", is_office_file, NULL,
     SAVE},
    {"an archive", ".zip .gz .bz2 .xz .7z .rar .tar .tgz", is_gzip, NULL, "unpack it first"},
    {"an IGES model", ".iges .igs", NULL, NULL, EXPORT},
    {"a drawing", ".dxf .dwg .dgn .svg .pdf", is_pdf, NULL, EXPORT},
    {"an ISOGEN IDF file", ".idf", NULL, NULL, "export the pipelines as PCF"},
    {"a CAD program's own file",
     ".rvt .rfa .nwd .nwc .nwf .rvm .jt .sat .sab .x_t .x_b .3dm .skp .prt .asm .par .ipt .iam "
     ".sldprt .sldasm .catpart .catproduct .3dxml .f3d .fcstd .brep .blend",
     NULL, NULL, EXPORT},
    {"a mesh of another sort", ".fbx .dae .off .3ds .wrl .vrml .x3d .amf .vtk .vtp .usd .usdz",
     NULL, NULL, EXPORT},
    {"an STL mesh", ".stl", crl_is_stl, crl_load_stl, NULL},
    {"a PCF piping model", ".pcf", crl_is_pcf, crl_load_pcf, NULL},
    {"an OBJ mesh", ".obj", crl_is_obj, crl_load_obj, NULL},
    {"binary data", "", is_other_binary, NULL, EXPORT},
    {"XML", "", is_xml, NULL, EXPORT},
    {"JSON", "", is_json, NULL, EXPORT},
    {"a table", ".csv .tsv", NULL, crl_load_table, NULL},
};

enum { READER_COUNT = sizeof READERS / sizeof *READERS };

static bool has_extension(const format_reader *reader, const char *extension) {
    crl_scan scan = {NULL, reader->extensions, 1};
    while (!crl_scan_done(&scan)) {
        if (crl_word_is(crl_scan_word(&scan), extension)) {
            return true;
        }
    }
    return false;
}

/* The first row with the source's extension, or else with its signature. Any other text is taken
 * for a table, whose reader then says what it lacks. */
static const format_reader *reader_of(const crl_source *source) {
    const char *extension = crl_extension_of(source);
    for (size_t i = 0; i < READER_COUNT; i++) {
        if (has_extension(&READERS[i], extension)) {
            return &READERS[i];
        }
    }
    crl_head head;
    crl_head_start(&head, source);
    for (size_t i = 0; i < READER_COUNT; i++) {
        if (READERS[i].signature && READERS[i].signature(&head)) {
            return &READERS[i];
        }
    }
    return &READERS[READER_COUNT - 1];
}

circlet_status crl_load_any(crl_load *load) {
    if (load->source->head_size == 0) {
        return crl_fail(load->source, 0, 0, "the file is empty, so it has no geometry");
    }
    const format_reader *reader = reader_of(load->source);
    if (!reader->load) {
        return crl_fail(load->source, 0, 0, "this is %s, a format that is not read; %s",
                        reader->format, reader->advice);
    }
    load->source->is_guessed =
        !reader->signature && !has_extension(reader, crl_extension_of(load->source));
    return reader->load(load);
}
