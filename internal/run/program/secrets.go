package program

import (
	"cmp"
	"slices"
	"strings"
)

// shortestSecret spares values such as 1 or C, whose hiding would garble any text.
const shortestSecret = 4

// WithoutSecrets returns copies of programs that keep only the names in Env.
func WithoutSecrets(programs map[string]*Spec) map[string]*Spec {
	public := make(map[string]*Spec, len(programs))
	for family, spec := range programs {
		public[family] = new(*spec)
		public[family].Env = spec.envNames()
	}
	return public
}

func (s *Spec) envNames() (names []string) {
	for _, pair := range s.Env {
		name, _, _ := strings.Cut(pair, "=")
		names = append(names, name)
	}
	return names
}

// Hide puts $NAME wherever a text holds the value of one of the NAME=value pairs, or a line of it.
func Hide(text string, env []string) string {
	var swaps [][2]string
	for _, pair := range env {
		name, value, _ := strings.Cut(pair, "=")
		if value != "" && len(value) < shortestSecret {
			swaps = append(swaps, [2]string{pair, name + "=$" + name})
		}
		for line := range strings.Lines(value) {
			if line = strings.TrimSpace(line); len(line) >= shortestSecret {
				swaps = append(swaps, [2]string{line, "$" + name})
			}
		}
	}
	if swaps == nil {
		return text
	}
	slices.SortStableFunc(swaps, func(a, b [2]string) int { return cmp.Compare(len(b[0]), len(a[0])) }) // one may begin another
	var flat []string
	for _, swap := range swaps {
		flat = append(flat, swap[:]...)
	}
	return strings.NewReplacer(flat...).Replace(text)
}
