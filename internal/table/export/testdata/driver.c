/* Looks up formulas from standard input in exported tables. See source_test.go. */
#include <assert.h>
#include <inttypes.h>
#include <stdio.h>

#include "tables.h"

static struct {
    int hard, literals[8];
    uint64_t weight;
    size_t length;
} clauses[100];

static uint64_t next(void) {
    int64_t number;
    if (scanf("%" SCNd64, &number) != 1) abort();
    return (uint64_t)number;
}

static void show_word(const char *word) {
    for (; *word; word++) printf("%02x", (unsigned char)*word);
    printf("0a");
}

static void show(const char *name, const char *family, const char *const *args) {
    show_word(name);
    show_word(family);
    for (; *args; args++) show_word(*args);
    printf("\n");
}

#define ANSWER(t) { \
    t##_counts counts = t##_begin(variables); \
    for (size_t i = 0; i < count; i++) \
        assert(t##_add_clause(&counts, clauses[i].literals, clauses[i].length, clauses[i].weight, clauses[i].hard)); \
    t##_features features = t##_end(&counts); \
    const t##_row *row = t##_lookup(&features); \
    show(row->name, row->family, row->args); \
}

int main(void) {
    for (uint64_t formulas = next(); formulas > 0; formulas--) {
        uint64_t variables = next(), count = next();
        for (size_t i = 0; i < count; i++) {
            clauses[i].hard = (int)next();
            clauses[i].weight = next();
            clauses[i].length = next();
            for (size_t j = 0; j < clauses[i].length; j++) clauses[i].literals[j] = (int)next();
        }
#include "answers.h"
    }
    for (int i = 0; i < 9; i++) {
        t0_features features = t0_unknown();
        if (i / 3) features.cities = 4 + i / 3;
        if (i % 3) features.layout = i % 3 == 1 ? "road" : "grid";
        const t0_row *row = t0_lookup(&features);
        show(row->name, row->family, row->args);
        assert(row->config.p == atof(row->args[1]));
    }
    return 0;
}
