package model

// without names an ingredient to leave out, to measure what it adds. Only the linker sets it:
//
//	go build -ldflags "-X racetune/tuner/internal/model.without=kernel" ./cmd/racetune
var without string

// An Ingredient is a part of the method that can be left out.
type Ingredient string

// The ingredients.
const (
	Kernel   Ingredient = "kernel"   // fine interactions between parameters
	Crosses  Ingredient = "crosses"  // broad interactions of two parameters
	Detours  Ingredient = "detours"  // proposals that hold one parameter away from its optimum
	Curves   Ingredient = "curves"   // more than a line for each parameter
	Scales   Ingredient = "scales"   // learning which parameters matter
	Shares   Ingredient = "shares"   // expecting more of each parameter of a small family
	Home     Ingredient = "home"     // the default as a prior
	Straying Ingredient = "straying" // proposals around the drawn optimum, not on it
	Final    Ingredient = "final"    // the closing race
)

// Used reports whether this build has the ingredient.
func (i Ingredient) Used() bool { return without != string(i) }
