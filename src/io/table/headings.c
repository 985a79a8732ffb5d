/* A heading is known if it is made wholly of the words of one rule, in any order and with or
 * without spaces. So "Wire OD" and "OuterDia" are diameters, but "Inner Dia" is not. */
#include "io/table/headings.h"

#include "io/text/fold.h"
#include "io/text/unit_names.h"

#include <string.h>

enum { MOST_WORDS = 5, LONGEST_UNIT = 24, LONGEST_HEADING = 512 };

static const char *const NAMES[CRL_COLUMN_COUNT] = {
    "kind", "part",  "unit", "tube", "diameter", "clearance", "bend_radius", "x",  "y",  "z",
    "r",    "sweep", "x2",   "y2",   "z2",       "x3",        "y3",          "z3", "x4", "y4",
    "z4",   "dx",    "dy",   "dz",   "nx",       "ny",        "nz",          "ux", "uy", "uz"};

/* The words are folded as crl_fold_heading does it, and each has a space after it. */
#define ROUTE                                                                                               \
    "wire cable tube tubing pipe piping pipeline hose route routing run conduit line lead "                 \
    "conductor duct path string rod bar rebar tendon rope polyline curve kabel leitung ader "               \
    "draht rohr schlauch fil tuyau tubo cavo filo tuberia manguera leiding buis кабель провод " \
    "труба "
#define THING "part object component element body member item teil bauteil piece pieza "
#define NUMBER "no nr num number nummer numero n° nº № "
#define LABEL                                                                                      \
    "name tag label designation designator identifier mark bezeichnung benennung kennung nom "     \
    "nombre nome naam repere имя "
#define ID "id ident ref reference key "
#define GROUP "harness bundle loom circuit net signal spool branch segment group feature "
#define COORDINATE                                                                                 \
    "coord coords coordinate coordinates koord koordinate coordonnee coordenada coordinata pos "   \
    "position loc location value val wert axis global world abs absolute grid "
#define OF_POINT                                                                                   \
    COORDINATE "point pt p punkt node vertex corner ip pi bend centre center c local 1 "
#define DIAMETER                                                                                   \
    "diameter diameters diametre diametro diam dia durchmesser durchm dm ø ⌀ ∅ φ диаметр 直径 "
#define OUTER                                                                                      \
    "outer outside out o overall external exterior ext jacket sheath insulation insulated "        \
    "finished aussen außen exterieur externo esterno buiten наружный "
#define OF_ROUTE ROUTE "harness bundle part of the max maximum actual "
#define RADIUS "radius radii rad rayon radio raggio straal радиус 半径 "
#define BEND                                                                                       \
    "bend bending bends fillet corner elbow curve curvature turn arc centerline centreline cl "    \
    "biege bogen krummungs cintrage courbure curvatura buig изгиба гиба "
#define LEAST "min minimum minimal mindest required req reqd safety sicherheits "
#define GAP                                                                                        \
    "clearance clearances clear gap spacing separation standoff keepout abstand freiraum jeu "     \
    "holgura зазор "

typedef struct {
    crl_column column;
    crl_naming naming;
    crl_content content;
    /* A heading needs a word of the first list, and of the second unless that is empty. The third
     * has the other words that it may have. */
    const char *words[3];
} rule;

#define NONE CRL_COLUMN_COUNT, CRL_NAMED_LOOSELY
#define AS(name, how) CRL_COLUMN_##name, CRL_NAMED_##how, CRL_HOLDS_ANYTHING

/* The first rule that fits counts. */
static const rule RULES[] = {
    {AS(X, CLEARLY), {"x ", "", OF_POINT "east easting "}},
    {AS(Y, CLEARLY), {"y ", "", OF_POINT "north northing "}},
    {AS(Z, CLEARLY), {"z ", "", OF_POINT "elev elevation height up "}},
    {AS(X, USUALLY), {"east easting eastings rechtswert ost este ", "", OF_POINT}},
    {AS(Y, USUALLY), {"north northing northings hochwert nord norte ", "", OF_POINT}},
    {AS(Z, USUALLY),
     {"elevation elev el rl hohe hoehe cota ", "", OF_POINT "cl centerline centreline "}},
    {AS(X, LOOSELY), {"e fs sta ", "", COORDINATE}},
    {AS(Y, LOOSELY), {"n bl ", "", COORDINATE}},
    {AS(Z, LOOSELY), {"h wl height level altitude alt up ", "", COORDINATE "ortho reduced "}},

    {AS(DIAMETER, CLEARLY), {"od 外径 ", "", OF_ROUTE OUTER DIAMETER "nom nominal "}},
    {AS(DIAMETER, CLEARLY), {DIAMETER "d ", OUTER, OF_ROUTE}},
    {AS(DIAMETER, USUALLY), {DIAMETER, "", OF_ROUTE "s "}},
    {AS(DIAMETER, LOOSELY), {"d ", "", OF_ROUTE}},
    {CRL_COLUMN_BEND_RADIUS, CRL_NAMED_CLEARLY, CRL_HOLDS_ROOM, {"clr ", "", ""}},
    {AS(BEND_RADIUS, CLEARLY), {"clr ", "", BEND RADIUS}},
    {AS(BEND_RADIUS, CLEARLY), {RADIUS "r ", BEND, OF_ROUTE "center centre de di "}},
    {AS(BEND_RADIUS, CLEARLY), {RADIUS, "center centre ", "line bend "}},
    {AS(BEND_RADIUS, USUALLY), {RADIUS "r ", BEND, OF_ROUTE LEAST}},
    {AS(BEND_RADIUS, LOOSELY), {"br rb mbr fillet ", "", ""}},
    {AS(TUBE, USUALLY), {RADIUS "r ", ROUTE OUTER "bundle ", "of the "}},
    {AS(R, USUALLY), {RADIUS, "", ""}},
    {AS(CLEARANCE, CLEARLY), {GAP, LEAST, OF_ROUTE "distance air "}},
    {AS(CLEARANCE, USUALLY), {GAP, "", OF_ROUTE "distance air requirement "}},
    {AS(CLEARANCE, USUALLY), {"distance dist margin clr ", LEAST, ""}},
    {AS(UNIT, USUALLY), {"unit units uom einheit unite ", "", "length "}},

    {AS(PART, CLEARLY), {ROUTE, "", LABEL ID NUMBER "s "}},
    {AS(PART, USUALLY), {THING, "", LABEL ID "s "}},
    {AS(PART, USUALLY), {LABEL, "", ID NUMBER}},
    {AS(PART, LOOSELY), {THING GROUP ID "pn ", "", ROUTE LABEL NUMBER}},

    {NONE,
     CRL_HOLDS_ORDER,
     {"point pt pnt punkt vertex seq sequence index idx order step " NUMBER, "", ID}},
    {NONE,
     CRL_HOLDS_ROOM,
     {GAP "clearence margin segregation envelope buffer allowance required offset insulation insul "
          "lagging isolierung dammung ",
      "", OF_ROUTE LEAST "thickness thick thk distance zone "}},
    {NONE,
     CRL_HOLDS_POINT_LABELS,
     {"point pt p pnt punkt node vertex bend seq sequence index idx order step station row " NUMBER,
      "", LABEL ID}},
    {NONE,
     CRL_HOLDS_WORDS,
     {"colour color farbe material description desc descr system service function layer from to ",
      "", ROUTE}},
    {NONE,
     CRL_HOLDS_NO_GEOMETRY,
     {"note notes comment comments remark remarks bemerkung kommentar date rev revision status "
      "length len lange weight mass angle winkel rotation twist wall qty quantity ",
      "", ROUTE "bend straight cut total thickness "}}};

const char *crl_column_name(crl_column column) {
    return NAMES[column];
}

crl_column crl_column_named(const char *name) {
    int column = 0;
    while (column < CRL_COLUMN_COUNT && strcmp(name, NAMES[column]) != 0) {
        column++;
    }
    return (crl_column)column;
}

bool crl_is_coordinate(crl_column column) {
    return column < CRL_COLUMN_COUNT && strchr("xyz", *NAMES[column]);
}

bool crl_is_length(crl_column column) {
    return (column >= CRL_COLUMN_TUBE && column <= CRL_COLUMN_R) || crl_is_coordinate(column);
}

/* `found` has a bit for each of the rule's lists that has given a word. */
static bool is_made_of(const char *text, const rule *words, unsigned found, int words_left) {
    if (!*text) {
        return found & 1 && (found & 2 || !*words->words[1]);
    }
    for (unsigned list = 0; words_left > 0 && list < 3; list++) {
        for (const char *word = words->words[list]; *word;) {
            size_t size = (size_t)(strchr(word, ' ') - word);
            if (*word == *text && strncmp(text, word, size) == 0 &&
                is_made_of(text + size, words, found | 1U << list, words_left - 1)) {
                return true;
            }
            word += size + 1;
        }
    }
    return false;
}

static bool recognise(const char *text, size_t size, crl_heading *found) {
    char word[CRL_HEADING_SIZE];
    crl_fold_heading(text, size, word);
    crl_column exact = strcmp(word, "bendradius") ? crl_column_named(word) : CRL_COLUMN_BEND_RADIUS;
    if (exact != CRL_COLUMN_COUNT && exact != CRL_COLUMN_UNIT) {
        found->column = exact;
        found->naming = CRL_NAMED_EXACTLY;
        return true;
    }
    for (size_t i = 0; (unsigned char)*word > '9' && i < sizeof RULES / sizeof *RULES; i++) {
        if (is_made_of(word, &RULES[i], 0, MOST_WORDS)) {
            found->column = RULES[i].column;
            found->naming = RULES[i].naming;
            found->content = RULES[i].content;
            return true;
        }
    }
    return false;
}

static bool is_one_of(const char *text, size_t size, const char *words) {
    char word[CRL_HEADING_SIZE];
    crl_fold_heading(text, size, word);
    return is_made_of(word, &(rule){.words = {words, "", ""}}, 0, 1);
}

bool crl_means_degrees(const char *text, size_t size) {
    return is_one_of(text, size, "deg degree degrees ° º ");
}

/* Reads a unit such as "(mm)" or "in mm". */
static bool read_unit(const char *text, size_t size, crl_heading *found) {
    size_t lead = strspn(text, " \n_,/:-([");
    lead = lead < size ? lead : size;
    found->unit = crl_unit_named(text + lead, size - lead);
    if (found->unit == 0 && size - lead > 3 && is_one_of(text + lead, 3, "in en ")) {
        found->unit = crl_unit_named(text + lead + 3, size - lead - 3);
    }
    found->in_radians = is_one_of(text, size, "rad radian radians ");
    return found->unit > 0 || found->in_radians || crl_means_degrees(text, size);
}

/* Where a unit starts that ends the text and is in no brackets, or else the text's end. */
static size_t find_bare_unit(const char *text, size_t size, crl_heading *found) {
    for (size_t i = size > LONGEST_UNIT ? size - LONGEST_UNIT : 1; i < size; i++) {
        bool is_glued = text[i] == '"' || (i + 2 == size && is_one_of(text + i, 2, "mm "));
        if ((is_glued || strchr(" \n_,/:-", text[i])) && read_unit(text + i, size - i, found)) {
            return i;
        }
    }
    return size;
}

static crl_heading read_plain_heading(const char *cell) {
    crl_heading found = {.column = CRL_COLUMN_COUNT};
    size_t size = strlen(cell);
    /* The last brackets may hold the unit. */
    size_t end = size;
    while (end > 0 && !strchr("([", cell[end - 1])) {
        end--;
    }
    end = end > 1 && read_unit(cell + end - 1, size - end + 1, &found) ? end - 1 : size;
    size_t remark = strcspn(cell, "([");
    remark = remark < end ? remark : end;
    crl_heading bare = found;
    size_t name = found.unit > 0 ? remark : find_bare_unit(cell, remark, &bare);
    bool is_known = recognise(cell, remark, &found);
    if (is_known && found.naming == CRL_NAMED_EXACTLY) {
        found.has_remark = remark < end;
        return found;
    }
    /* "Dia m" is in metres, but "Bend Rad" is not in radians. */
    if (name < remark && (bare.unit > 0 || !is_known) && recognise(cell, name, &bare)) {
        bare.has_remark = remark < end;
        return bare;
    }
    found.unit = found.unit > 0 ? found.unit : bare.unit;
    /* A remark, as in "Dia (inner)" or "OD (AWG)", may make a thickness something else. */
    if (remark < end && !recognise(cell, end, &found) && found.column >= CRL_COLUMN_TUBE &&
        !crl_is_coordinate(found.column)) {
        found.column = CRL_COLUMN_COUNT;
    }
    return found;
}

crl_heading crl_read_heading(const char *cell) {
    char plain[LONGEST_HEADING];
    crl_heading found =
        read_plain_heading(crl_plain_text(cell, plain, sizeof plain) ? plain : cell);
    /* "CLR" stands for the centre-line radius, but "Clr" may as well be short for clearance. */
    if (found.column == CRL_COLUMN_BEND_RADIUS && strchr(cell, 'R')) {
        found.content = CRL_HOLDS_ANYTHING;
    }
    return found;
}
