// Package recipe names the instance generators and their sizes as the command line spells them,
// and writes what they make.
package recipe

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"racetune/instances"
	"racetune/instances/generate"
	"racetune/internal/base/input"
)

// Sizes holds the sizes of all generators. Each reads only its own.
type Sizes struct {
	Variables, Clauses, K, Hard int
	Ratio                       float64
	Planted                     bool
	Groups, Size                int
	Form                        string
	Vertices, Edges, Red, Blue  int
	Side                        int
	Gaussian                    bool
	Sets, Elements, Cover       int
	MaxWeight                   uint64
}

// A Recipe is a generator as the command line knows it.
type Recipe struct {
	Name  string
	Help  string
	Flags []string // the sizes that it reads
	make  func(Sizes) generate.Generator
}

// All lists the recipes.
var All = []Recipe{
	{"ksat", "random k-SAT, also weighted and partial", strings.Fields("variables clauses ratio k hard planted max-weight"), kSAT},
	{"frb", "Model RB with a hidden optimum", strings.Fields("groups size form"), func(s Sizes) generate.Generator {
		return generate.ModelRB{Groups: s.Groups, Size: s.Size, Hard: s.Form == "partial", SAT: s.Form == "sat"}
	}},
	{"maxcut", "largest cut of a random graph", strings.Fields("vertices edges max-weight"), func(s Sizes) generate.Generator {
		n := cmp.Or(s.Vertices, 200)
		return generate.MaxCut{Vertices: n, Edges: cmp.Or(s.Edges, n*min(n-1, 10)/2), MaxWeight: s.MaxWeight}
	}},
	{"spinglass", "spin glass on a 3D torus", strings.Fields("side gaussian"), func(s Sizes) generate.Generator {
		return generate.SpinGlass{Side: s.Side, Gaussian: s.Gaussian}
	}},
	{"ramsey", "edge colouring without one-colour cliques", strings.Fields("vertices red blue max-weight"), func(s Sizes) generate.Generator {
		return generate.Ramsey{Vertices: cmp.Or(s.Vertices, 12), Red: s.Red, Blue: s.Blue, MaxWeight: s.MaxWeight}
	}},
	{"setcover", "cheapest cover by random sets", strings.Fields("sets elements cover max-weight"), func(s Sizes) generate.Generator {
		return generate.SetCover{Sets: s.Sets, Elements: s.Elements, Cover: s.Cover, MaxWeight: s.MaxWeight}
	}},
}

func kSAT(s Sizes) generate.Generator {
	if s.Clauses == 0 {
		s.Clauses = int(min(math.Round(s.Ratio*float64(s.Variables)), 1<<62))
	}
	return generate.KSAT{Variables: s.Variables, Clauses: s.Clauses, K: s.K, Hard: s.Hard, MaxWeight: s.MaxWeight, Planted: s.Planted}
}

// Names returns the names of all recipes.
func Names() []string {
	var names []string
	for _, r := range All {
		names = append(names, r.Name)
	}
	return names
}

// Find returns the recipe with a name, in any letter case and with or without hyphens.
func Find(name string) (Recipe, error) {
	if i := slices.Index(Names(), input.FoldKey(name)); i >= 0 {
		return All[i], nil
	}
	advice := cmp.Or(input.Suggest(name, Names()), "; choose from "+strings.Join(Names(), ", "))
	return Recipe{}, input.Usagef("unknown kind of instance %q%s", name, advice)
}

// Check refuses a size that only other recipes read, since it would be ignored.
func (r Recipe) Check(flag string) error {
	reads := func(r Recipe) bool { return slices.Contains(r.Flags, flag) }
	if !reads(r) && slices.ContainsFunc(All, reads) {
		return input.Usagef("--%s does not apply to %s, which takes %s", flag, r.Name, r.flagList())
	}
	return nil
}

func (r Recipe) flagList() string { return "--" + strings.Join(r.Flags, " --") }

// Overview lists the recipes with their flags, for the help.
func Overview() string {
	var text strings.Builder
	for _, r := range All {
		fmt.Fprintf(&text, "\n  %-10s %s\n  %-10s %s", r.Name, r.Help, "", r.flagList())
	}
	return text.String()
}

func (r Recipe) generate(s Sizes, seed uint64) (*instances.Formula, error) {
	if !(s.Ratio > 0) {
		return nil, input.Usagef("--ratio is %v but must be above 0", s.Ratio)
	}
	formula, err := r.make(s).Generate(seed)
	if err != nil {
		return nil, input.Usagef("%s: %w", r.Name, err)
	}
	return formula, nil
}
