package export

// measure says how exported code computes a built-in feature: as one count or
// the quotient of two. The templates keep the counts, in the groups named here.
// Counts are integers until the last step, so every language gets the very
// number that the instances package does.
type measure struct {
	Group       string
	Count, Over string
}

var measures = map[string]measure{
	"variables":      {"variables", "variables", ""},
	"clauses":        {"", "clauses", ""},
	"ratio":          {"variables", "clauses", "variables"},
	"k":              {"lengths", "k", ""},
	"min_length":     {"lengths", "min_length", ""},
	"max_length":     {"lengths", "max_length", ""},
	"mean_length":    {"", "literals", "clauses"},
	"weight_spread":  {"weights", "weight_spread", ""},
	"mean_weight":    {"weights", "soft_weight", "soft_clauses"},
	"hard_share":     {"", "hard_clauses", "clauses"},
	"min_weight":     {"weights", "min_weight", ""},
	"max_weight":     {"weights", "max_weight", ""},
	"hard_clauses":   {"", "hard_clauses", ""},
	"soft_clauses":   {"", "soft_clauses", ""},
	"unit_share":     {"short", "units", "clauses"},
	"binary_share":   {"short", "binaries", "clauses"},
	"positive_share": {"signs", "positives", "literals"},
	"mean_degree":    {"degrees", "literals", "used"},
	"min_degree":     {"degrees", "min_degree", ""},
	"max_degree":     {"degrees", "max_degree", ""},
	"degree_cv":      {"degrees", "degree_cv", ""},
}
